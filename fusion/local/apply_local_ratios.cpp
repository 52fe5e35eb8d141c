#include <cmath>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "calibration/correction/each_band.hpp"
#include "calibration/correction/packed_lut.hpp"
#include "core/image/opencv_view.hpp"
#include "core/image/sample_coding.hpp"
#include "core/statistics.hpp"
#include "fusion/local/local_field.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fusion/local/apply_local_ratios.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "calibration/correction/block_rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {
namespace {

using namespace colour_vectors;

/// The cells as planes, each row padded for a vector to be read from any cell. No frame has more
/// cells across than blocks, so one vector of cells serves one of blocks.
struct CellPlanes {
  CellPlanes(const Proxy& log_ratios, const Proxy& guide)
      : size(guide.size()), is_changed(size.height) {
    for (Image<float>& plane : planes) {
      plane = Image<float>({size.width + 2 * lanes, size.height});
    }
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        const Rgb ratio = log_ratios(x, y);
        for (int c = 0; c < 3; ++c) {
          planes[c](x, y) = guide(x, y)[c];
          planes[3 + c](x, y) = ratio[c] == 0 ? 0 : std::exp(ratio[c]) - 1;
        }
        planes[6](x, y) = ratio == Rgb{} ? 0 : 1;
        is_changed[y] = is_changed[y] || ratio != Rgb{};
      }
    }
  }

  Size size;
  /// The guide, the factors less one, and whether those count.
  std::array<Image<float>, 7> planes;
  std::vector<bool> is_changed;  ///< For each row.
};

/// Joint bilateral upsampling for one row of blocks: the vector twin of `LocalField::operator()`.
struct LocalKernel {
  const CellPlanes& cells;
  SampleCoding coding;
  float pitch = 0;  ///< In cells, from one block to the next.
  std::array<int, 2> rows{};
  float down = 0;  ///< The fraction of the way from one row of cells to the other.

  template <std::size_t Pixels>
  HWY_INLINE Blocks<Pixels> operator()(const Blocks<Pixels>& blocks, const Probes& /*none*/,
                                       int x) const {
    const Floats at =
        hn::Min(hn::Max(hn::MulAdd(lane_numbers(FloatTag()) + all(static_cast<float>(x)),
                                   all(pitch), all(pitch / 2 - 0.5F)),
                        all(0.F)),
                all(static_cast<float>(cells.size.width - 1)));
    const Floats left = hn::Floor(at);
    const float first = hn::GetLane(left);
    const auto within = hn::IndicesFromVec(
        FloatTag(), hn::Min(nearest_small_ints(left - all(first)), all(lanes - 1)));
    const auto read = [&](int plane, int corner) HWY_ATTR {
      return hn::TableLookupLanes(
          hn::LoadU(FloatTag(), &cells.planes[plane](static_cast<int>(first) + (corner & 1),
                                                     rows[corner >> 1])),
          within);
    };
    if (hn::AllTrue(FloatTag(), read(6, 0) + read(6, 1) + read(6, 2) + read(6, 3) == all(0.F))) {
      return blocks;
    }
    const Floats mean = blocks.outline().mean;
    const Triple colour = unit(blocks.colour_at(mean, coding));
    Triple factors = all(Rgb{});
    Floats total = all(0.F);
    HWY_UNROLL(4)
    for (int corner = 0; corner < 4; ++corner) {
      const Triple apart = colour - Triple{read(0, corner), read(1, corner), read(2, corner)};
      const Floats distance = hn::MulAdd(
          apart.r, apart.r,
          hn::MulAdd(apart.g, apart.g, hn::MulAdd(apart.b, apart.b, all(square(guide_tolerance)))));
      const Floats across = (corner & 1) != 0 ? at - left : all(1.F) - (at - left);
      const Floats weight = across * all(corner > 1 ? down : 1 - down) / (distance * distance);
      factors = plus_times(factors, {read(3, corner), read(4, corner), read(5, corner)}, weight);
      total = total + weight;
    }
    factors = plus_times(all(Rgb{}), factors, all(1.F) / total);
    const auto change = [](Floats value, Floats factor) HWY_ATTR {
      return unit(hn::MulAdd(value + all(ratio_offset), factor, value)) - value;
    };
    const Triple codes = times(
        coding.codes_from_colour,
        {change(colour.r, factors.r), change(colour.g, factors.g), change(colour.b, factors.b)});
    const Floats slope =
        weigh(coding.codes_from_colour[0], factors) * all(coding.colour_from_codes[0][0]);
    return blocks.shifted(
        {slope + all(1.F), hn::NegMulAdd(slope, mean, codes.r), codes.g, codes.b});
  }
};

}  // namespace

void change_by_ratios(const Proxy& log_ratios, const Proxy& guide, const Frame& frame) {
  const CellPlanes cells(log_ratios, guide);
  const Size block = frame.format().block(1);
  const float pitch =
      static_cast<float>(block.width * cells.size.width) / static_cast<float>(frame.size().width);
  for_each_band(frame, frame, [&](int first, int end) HWY_ATTR {
    for (int y = first; y < end; ++y) {
      const float centre = (static_cast<float>(y) + 0.5F) * static_cast<float>(block.height) - 0.5F;
      const float at = std::clamp(pixel_at(normalise({0, centre}, frame.size()), cells.size).y, 0.F,
                                  static_cast<float>(cells.size.height - 1));
      const std::array rows{static_cast<int>(at),
                            std::min(static_cast<int>(at) + 1, cells.size.height - 1)};
      if (cells.is_changed[rows[0]] || cells.is_changed[rows[1]]) {
        change_row(
            frame, frame, y,
            LocalKernel{cells, SampleCoding(frame.format()), pitch, rows, at - std::floor(at)});
      }
    }
  });
}

}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse {

HWY_EXPORT(change_by_ratios);

void apply_local_ratios(const Proxy& log_ratios, const Frame& source, const Frame& target) {
  if (source.plane(0).data != target.plane(0).data) {
    copy_samples(source, target);
  }
  const Size block = source.format().block(1);
  Proxy fitting({std::clamp(source.size().width / block.width, 1, log_ratios.width()),
                 std::clamp(source.size().height / block.height, 1, log_ratios.height())});
  cv::resize(as_mat(log_ratios), as_mat(fitting), as_mat(fitting).size(), 0, 0, cv::INTER_AREA);
  HWY_DYNAMIC_DISPATCH(change_by_ratios)(fitting, make_proxy(target, fitting.size()), target);
}

}  // namespace stereofuse
#endif
