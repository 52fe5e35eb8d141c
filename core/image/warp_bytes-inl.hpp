// The warp's usual case in 16-bit arithmetic, which fits twice as many samples in a vector.
// Highway includes this once for each instruction set, hence the guard that toggles.

#if defined(STEREOFUSE_WARP_BYTES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef STEREOFUSE_WARP_BYTES_INL
#undef STEREOFUSE_WARP_BYTES_INL
#else
#define STEREOFUSE_WARP_BYTES_INL
#endif

#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "core/image/lanes-inl.hpp"
#include "core/image/warp_mesh.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE::byte_warp {
namespace hn = hwy::HWY_NAMESPACE;

constexpr int most_lanes = 16;
constexpr int fraction_bits = 15;
constexpr int one_sample = 1 << fraction_bits;
/// Words count sixteenths of a code, which leaves the cubic's terms just enough room.
constexpr int spare_bits = 4;
/// A sloping path changes rows too often for the processor to foresee.
constexpr int prefetch_distance = 6;

template <typename Tag>
HWY_INLINE hn::Vec<Tag> load(Tag tag, const std::int16_t* words) {
  return hn::LoadU(tag, words);
}
template <typename Tag>
HWY_INLINE hn::Vec<Tag> load(Tag tag, const std::uint8_t* codes) {
  return hn::ShiftLeft<spare_bits>(
      hn::PromoteTo(tag, hn::LoadU(hn::Rebind<std::uint8_t, Tag>(), codes)));
}
template <typename Tag>
HWY_INLINE void store(hn::Vec<Tag> values, Tag tag, std::int16_t* words) {
  hn::StoreU(values, tag, words);
}
template <typename Tag>
HWY_INLINE void store(hn::Vec<Tag> values, Tag tag, std::uint8_t* codes) {
  const hn::Rebind<std::uint8_t, Tag> bytes;
  const auto rounded = hn::MulFixedPoint15(values, hn::Set(tag, one_sample >> spare_bits));
  hn::StoreU(hn::DemoteTo(bytes, rounded), bytes, codes);
}

/// Catmull-Rom between the middle two of four neighbours.
template <typename Words>
HWY_INLINE Words cubic(Words a, Words b, Words c, Words d, Words fraction) {
  const Words third = hn::ShiftLeft<1>(b - c) + (b - c) + (d - a);
  const Words second = (a - b) - (b - c) - third;
  const Words slope =
      hn::MulFixedPoint15(hn::MulFixedPoint15(third, fraction) + second, fraction) + (c - a);
  return hn::MulFixedPoint15(slope, hn::ShiftRight<1>(fraction)) + b;
}

/// How far from each place in a row its source lies along one axis, in fixed point.
class Offsets {
 public:
  /// The knots are positions, which would rise by `pace` from one to the next if nothing moved.
  /// False if the offsets change by more than a sample within half of the widest vector.
  bool set(const std::vector<float>& knots, int pace) {
    const auto offset = [&](int knot) {
      return static_cast<int>((knots[knot] - static_cast<float>(knot * pace)) * one_sample);
    };
    runs_.resize(knots.size() - 1);
    int steepest = 0;
    for (int i = 0; i < std::ssize(runs_); ++i) {
      runs_[i] = {offset(i), (offset(i + 1) - offset(i)) / WarpMesh::pitch};
      steepest = std::max(steepest, std::abs(runs_[i].step));
    }
    steepest_ = steepest;
    return fits(most_lanes / 2);
  }

  /// Each `target[x]` is read at `source + x`, and from there by its offset in steps of `stride`.
  void resample(const auto* source, std::ptrdiff_t stride, auto* target, int width) const {
    if (fits(most_lanes)) {
      resample_by<most_lanes>(source, stride, target, width);
    } else {
      resample_by<most_lanes / 2>(source, stride, target, width);
    }
  }

 private:
  /// From one knot to the next.
  struct Run {
    int start;
    int step;
  };

  [[nodiscard]] bool fits(int lanes) const { return steepest_ * (lanes - 1) <= one_sample; }

  template <std::size_t MostLanes>
  HWY_FLATTEN void resample_by(const auto* source, std::ptrdiff_t stride, auto* target,
                               int width) const {
    using Tag = hn::CappedTag<std::int16_t, MostLanes>;
    constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));
    const auto all = [](int value)
                         HWY_ATTR { return hn::Set(Tag(), static_cast<std::int16_t>(value)); };
    each_vector(width, lanes, [=, runs = runs_.data()](int x) HWY_ATTR {
      const auto index = static_cast<unsigned>(x);
      const Run run = runs[index / WarpMesh::pitch];
      const int start = run.start + run.step * static_cast<int>(index % WarpMesh::pitch);
      const int whole = (start + std::min(0, run.step * (lanes - 1))) >> fraction_bits;
      // The lanes span two samples at most, and those in the second have their top bit set.
      const auto offsets = all(start - whole * one_sample) + lane_numbers(Tag()) * all(run.step);
      const auto is_further = offsets < all(0);
      const auto* const at = source + x + whole * stride;
      hwy::Prefetch(at + prefetch_distance * stride);
      const auto tap = [&](int i) HWY_ATTR {
        return hn::IfThenElse(is_further, load(Tag(), at + (i + 1) * stride),
                              load(Tag(), at + i * stride));
      };
      store(cubic(tap(-1), tap(0), tap(1), tap(2), offsets & all(one_sample - 1)), Tag(),
            target + x);
    });
  }

  std::vector<Run> runs_;
  int steepest_ = 0;
};

/// Resamples the rows of an 8-bit plane that a rig's small errors give.
class RowWarper {
 public:
  explicit RowWarper(const PlaneWarp& warp)
      : warp_(warp), line_(warp.source_size.width + 2 * margin) {}

  /// False, with nothing written, for a row that is scaled or turned much, or is near an edge.
  bool try_row(int y) {
    if (!suits_plane() || !trace(y)) {
      return false;
    }
    const int width = warp_.source_size.width;
    std::int16_t* const line = line_.data() + margin;
    down_.resample(warp_.source.row<std::uint8_t>(0), warp_.source.stride, line, width);
    std::fill_n(line - margin, margin, line[0]);
    std::fill_n(line + width, margin, line[width - 1]);
    along_.resample(line, 1, warp_.target.row<std::uint8_t>(y), warp_.target_width);
    return true;
  }

 private:
  /// The last knot lies up to a pitch past the row's end, and vectors are read whole.
  static constexpr int overhang = 3 * WarpMesh::pitch / 2;
  static constexpr int margin = overhang + most_lanes;

  [[nodiscard]] bool suits_plane() const {
    const auto [width, height] = warp_.source_size;
    const Point stretch = warp_.mesh.stretch();
    return warp_.max_code == 255 && stretch.x == 1 && stretch.y == 1 &&
           std::min(width, warp_.target_width) >= most_lanes &&
           std::max({width, height, warp_.target_width}) < one_sample / 2;
  }

  bool trace(int y) {
    const auto [width, height] = warp_.source_size;
    warp_.mesh.trace_row(y, columns_, heights_);
    const auto [top, bottom] = std::ranges::minmax(heights_);
    return top >= 2 && bottom < static_cast<float>(height - prefetch_distance) &&
           columns_.front() > -overhang && columns_.back() < static_cast<float>(width + overhang) &&
           down_.set(heights_, 0) && along_.set(columns_, WarpMesh::pitch);
  }

  const PlaneWarp& warp_;
  std::vector<std::int16_t> line_;  ///< The source along the row's path, for each source column.
  std::vector<float> columns_;
  std::vector<float> heights_;
  Offsets down_;
  Offsets along_;
};

}  // namespace stereofuse::HWY_NAMESPACE::byte_warp
HWY_AFTER_NAMESPACE();

#endif
