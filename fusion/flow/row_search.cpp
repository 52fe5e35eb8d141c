#include "fusion/flow/row_search.hpp"

#include <algorithm>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fusion/flow/row_search.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Shorts = std::vector<std::int16_t>;
using ShortTag = hn::CappedTag<std::int16_t, 32>;
constexpr int short_lanes = static_cast<int>(hn::MaxLanes(ShortTag()));
constexpr int patch_reach = 2;

/// Keeps, for each pixel of a row, the shift of the least cost.
struct BestShifts {
  explicit BestShifts(int length) : costs(length, INT16_MAX), shifts(length) {}

  HWY_INLINE void offer(int x, hn::Vec<ShortTag> cost, int shift) {
    const ShortTag tag;
    const auto least = hn::LoadU(tag, &costs[x]);
    hn::StoreU(hn::IfThenElse(cost < least, hn::Set(tag, static_cast<std::int16_t>(shift)),
                              hn::LoadU(tag, &shifts[x])),
               tag, &shifts[x]);
    hn::StoreU(hn::Min(cost, least), tag, &costs[x]);
  }

  Shorts costs;
  Shorts shifts;
};

/// With a margin of flat texture on every side.
Image<std::int16_t> padded(const GreyBytes& picture, int margin) {
  Image<std::int16_t> wide({picture.width() + 2 * margin, picture.height() + 4 * patch_reach + 2},
                           128);
  for (int y = 0; y < picture.height(); ++y) {
    std::copy_n(&picture(0, y), picture.width(), &wide(margin, y + 2 * patch_reach + 1));
  }
  return wide;
}

}  // namespace

RowShifts search_all_rows(const GreyBytes& first, const GreyBytes& second, int radius) {
  const ShortTag tag;
  // So that an occluded neighbour does not decide for a pixel.
  const auto worst = hn::Set(tag, 50);
  const int margin = radius + patch_reach + 2 * short_lanes;
  const int width = first.width();
  const Image<std::int16_t> from = padded(first, margin);
  const Image<std::int16_t> to = padded(second, margin);
  // For each shift, the costs summed down the patch's rows.
  Image<std::int16_t> columns({width + 2 * patch_reach + 2 * short_lanes, 2 * radius + 1});
  RowShifts found{Image<std::int16_t>(first.size()), Image<std::int16_t>(first.size())};
  for (int y = -patch_reach; y < first.height(); ++y) {
    BestShifts forward(from.width());
    BestShifts backward(from.width());
    // The nearest shifts come first, and so win a tie.
    for (int step = 0; step <= 2 * radius; ++step) {
      const int shift = step % 2 == 0 ? step / 2 : -(step + 1) / 2;
      std::int16_t* const sums = &columns(0, step);
      const auto costs = [&](int x, int row) HWY_ATTR {
        const int column = x + margin - patch_reach;
        return hn::Min(
            hn::Abs(hn::LoadU(tag, &from(column, row)) - hn::LoadU(tag, &to(column + shift, row))),
            worst);
      };
      for (int x = 0; x < width + 2 * patch_reach; x += short_lanes) {
        hn::StoreU(hn::LoadU(tag, sums + x) + costs(x, y + 3 * patch_reach + 1) -
                       costs(x, y + patch_reach),
                   tag, sums + x);
      }
      for (int x = 0; x < width; x += short_lanes) {
        auto cost = hn::LoadU(tag, sums + x);
        for (int i = 1; i <= 2 * patch_reach; ++i) {
          cost = cost + hn::LoadU(tag, sums + x + i);
        }
        forward.offer(margin + x, cost, shift);
        backward.offer(margin + x + shift, cost, -shift);
      }
    }
    if (y >= 0) {
      std::copy_n(&forward.shifts[margin], width, &found.forward(0, y));
      std::copy_n(&backward.shifts[margin], width, &found.backward(0, y));
    }
  }
  return found;
}

}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse {

HWY_EXPORT(search_all_rows);

RowShifts search_rows(const GreyBytes& first, const GreyBytes& second, int radius) {
  return HWY_DYNAMIC_DISPATCH(search_all_rows)(first, second, radius);
}

}  // namespace stereofuse
#endif
