#include "core/warp.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "core/warp_mesh.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/warp.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

int floor_of(float value) {
  return static_cast<int>(std::floor(value));
}

/// Resamples rows of one plane, at most `MostLanes` samples at a time.
template <typename Sample, std::size_t MostLanes>
class RowWarper {
 public:
  explicit RowWarper(const PlaneWarp& warp)
      : warp_(warp),
        margin_(floor_of(2 * warp.mesh.stretch().x) + 2),
        // Windows of the last vector may start anywhere in the row, and are read whole.
        line_(warp.source_size.width + 4 * margin_ + lanes) {}

  void warp_row(int y) {
    warp_.mesh.trace_row(y, knots_);
    filter_down();
    filter_along(warp_.target.template row<Sample>(y));
  }

 private:
  using FloatTag = hn::CappedTag<float, MostLanes>;
  using IntTag = hn::RebindToSigned<FloatTag>;
  using SampleTag = hn::Rebind<Sample, FloatTag>;
  using Floats = hn::Vec<FloatTag>;
  static constexpr int lanes = static_cast<int>(hn::MaxLanes(FloatTag()));

  static HWY_INLINE Floats all(float value) { return hn::Set(FloatTag(), value); }
  static HWY_INLINE Floats ramp(float start, float step) {
    return hn::MulAdd(hn::Iota(FloatTag(), 0), all(step), all(start));
  }

  /// Catmull-Rom between the middle two of four neighbours.
  static HWY_INLINE Floats cubic(Floats a, Floats b, Floats c, Floats d, Floats share) {
    const Floats third = hn::MulAdd(b - c, all(3.F), d - a);
    const Floats second = hn::NegMulAdd(b, all(2.F), a + c) - third;
    return hn::MulAdd(hn::MulAdd(hn::MulAdd(third, share, second), share, c - a), share * all(0.5F),
                      b);
  }

  /// The same filter at any width: `read(i)` gives the samples that lie at `first + i`.
  template <typename Read>
  static HWY_INLINE Floats filtered(Floats centre, Floats first, int taps, float stretch,
                                    Read read) {
    Floats sum = all(0.F);
    Floats total = all(0.F);
    Floats offset = (first - centre) * all(1 / stretch);
    for (int i = 0; i < taps; ++i, offset = offset + all(1 / stretch)) {
      const Floats d = hn::Min(hn::Abs(offset), all(2.F));
      const Floats inner = hn::MulAdd(hn::MulSub(all(1.5F), d, all(2.5F)), d * d, all(1.F));
      const Floats outer =
          hn::MulAdd(hn::MulSub(hn::MulAdd(all(-0.5F), d, all(2.5F)), d, all(4.F)), d, all(2.F));
      const Floats weight = hn::IfThenElse(d < all(1.F), inner, outer);
      sum = hn::MulAdd(read(i), weight, sum);
      total = total + weight;
    }
    return sum / total;
  }

  [[nodiscard]] HWY_INLINE Floats load(int x, int y) const {
    const Sample* const row =
        warp_.source.template row<Sample>(std::clamp(y, 0, warp_.source_size.height - 1));
    return hn::ConvertTo(FloatTag(), hn::PromoteTo(IntTag(), hn::LoadU(SampleTag(), row + x)));
  }

  /// Columns from `x` on, at heights that start at `y` and change by `slope` from each to the next.
  [[nodiscard]] HWY_INLINE Floats columns_at(int x, float y, float slope) const {
    const float stretch = warp_.mesh.stretch().y;
    const Floats heights = ramp(y, slope);
    const float top = std::min(y, y + slope * (lanes - 1));
    const float bottom = std::max(y, y + slope * (lanes - 1));
    const int row = floor_of(top);
    const Floats share = heights - all(static_cast<float>(row));
    if (stretch == 1 && floor_of(bottom) <= row + 1) {
      const Floats a = load(x, row - 1);
      const Floats b = load(x, row);
      const Floats c = load(x, row + 1);
      const Floats d = load(x, row + 2);
      if (floor_of(bottom) == row) {
        return cubic(a, b, c, d, share);
      }
      const auto lower = share >= all(1.F);
      return cubic(hn::IfThenElse(lower, b, a), hn::IfThenElse(lower, c, b),
                   hn::IfThenElse(lower, d, c), hn::IfThenElse(lower, load(x, row + 3), d),
                   share - hn::IfThenElseZero(lower, all(1.F)));
    }
    const int first = floor_of(top - 2 * stretch) + 1;
    return filtered(heights, all(static_cast<float>(first)),
                    floor_of(bottom + 2 * stretch) - first + 1, stretch,
                    [&](int i) HWY_ATTR { return load(x, first + i); });
  }

  /// Fills `line_` with the source's values along the row's path, one for each source column.
  void filter_down() {
    const int width = warp_.source_size.width;
    float* const line = line_.data() + margin_;
    const int begin = std::clamp(floor_of(knots_.front().x) - margin_, 0, width - lanes);
    const int end = std::clamp(floor_of(knots_.back().x) + margin_ + 1, begin + lanes, width);
    std::size_t next = 0;
    float slope = 0;
    for (int column = begin; column < end; column += lanes) {
      const int x = std::min(column, width - lanes);
      while (next == 0 ||
             (next + 1 < knots_.size() && knots_[next].x < static_cast<float>(x + lanes / 2))) {
        const Point run = knots_[next + 1] - knots_[next];
        slope = run.y / run.x;
        ++next;
      }
      const float y = knots_[next].y + (static_cast<float>(x) - knots_[next].x) * slope;
      hn::StoreU(columns_at(x, y, slope), FloatTag(), line + x);
    }
    std::fill_n(line - margin_, margin_, line[0]);
    std::fill_n(line + width, margin_, line[width - 1]);
  }

  /// The line at places that start at `x` and lie `step` apart.
  [[nodiscard]] HWY_INLINE Floats line_at(float x, float step) const {
    const float stretch = warp_.mesh.stretch().x;
    const Floats places = hn::Min(hn::Max(ramp(x, step), all(-1.F)),
                                  all(static_cast<float>(warp_.source_size.width)));
    const Floats first = hn::Floor(places - all(2 * stretch - 1));
    const float start = hn::GetLane(first);
    const float* const line = line_.data() + margin_ + static_cast<int>(start);
    const auto offsets = hn::ConvertTo(IntTag(), first - all(start));
    const auto within = hn::IndicesFromVec(FloatTag(), offsets & hn::Set(IntTag(), lanes - 1));
    // Shuffling a few windows of the line is much quicker than gathering from it.
    const auto read = [&](int tap) HWY_ATTR {
      Floats values = hn::TableLookupLanes(hn::LoadU(FloatTag(), line + tap), within);
      for (int window = lanes;; window += lanes) {
        const auto beyond = hn::RebindMask(FloatTag(), offsets > hn::Set(IntTag(), window - 1));
        if (hn::AllFalse(FloatTag(), beyond)) {
          return values;
        }
        values = hn::IfThenElse(
            beyond, hn::TableLookupLanes(hn::LoadU(FloatTag(), line + tap + window), within),
            values);
      }
    };
    if (stretch == 1) {
      return cubic(read(0), read(1), read(2), read(3), places - first - all(1.F));
    }
    return filtered(places, first, floor_of(4 * stretch - 1e-3F) + 1, stretch, read);
  }

  void filter_along(Sample* row) const {
    const int width = warp_.target_width;
    for (int column = 0; column < width; column += lanes) {
      const int x = std::min(column, width - lanes);
      const int knot = x / WarpMesh::pitch;
      const float step = (knots_[knot + 1].x - knots_[knot].x) / WarpMesh::pitch;
      const Floats values =
          line_at(knots_[knot].x + step * static_cast<float>(x % WarpMesh::pitch), step);
      const auto codes = hn::Min(hn::NearestInt(values), hn::Set(IntTag(), warp_.max_code));
      hn::StoreU(hn::DemoteTo(SampleTag(), codes), SampleTag(), row + x);
    }
  }

  const PlaneWarp& warp_;
  int margin_;
  std::vector<float> line_;
  std::vector<Point> knots_;
};

template <typename Sample>
void warp_rows_of(const PlaneWarp& warp, const tbb::blocked_range<int>& rows) {
  constexpr int most_lanes = 16;
  const auto run = [&](auto warper) HWY_ATTR {
    for (int y = rows.begin(); y < rows.end(); ++y) {
      warper.warp_row(y);
    }
  };
  if (std::min(warp.source_size.width, warp.target_width) >= most_lanes) {
    run(RowWarper<Sample, most_lanes>(warp));
  } else {
    run(RowWarper<Sample, 1>(warp));
  }
}

void warp_rows(const PlaneWarp& warp, const tbb::blocked_range<int>& rows) {
  if (warp.max_code <= 255) {
    warp_rows_of<std::uint8_t>(warp, rows);
  } else {
    warp_rows_of<std::uint16_t>(warp, rows);
  }
}

}  // namespace
}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse {

HWY_EXPORT(warp_rows);

void warp_frame(const Frame& source, const PlaceMap& source_from_target, const Frame& target) {
  if (source.format().depth != target.format().depth ||
      source.format().subsampling != target.format().subsampling) {
    throw std::invalid_argument("a warp does not change the format");
  }
  constexpr int rows_per_task = 128;
  for (int plane = 0; plane < 3; ++plane) {
    const PlaneWarp warp{
        source.plane(plane),        source.plane_size(plane),
        target.plane(plane),        target.plane_size(plane).width,
        source.format().max_code(), WarpMesh(source, source_from_target, target, plane)};
    tbb::parallel_for(
        tbb::blocked_range<int>(0, target.plane_size(plane).height, rows_per_task),
        [&](const tbb::blocked_range<int>& rows) { HWY_DYNAMIC_DISPATCH(warp_rows)(warp, rows); });
  }
}

}  // namespace stereofuse
#endif
