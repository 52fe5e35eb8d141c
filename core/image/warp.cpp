#include "core/image/warp.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "core/image/warp_mesh.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/image/warp.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/image/lanes-inl.hpp"
#include "core/image/warp_bytes-inl.hpp"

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
        line_(warp.source_size.width + 4 * margin_ + lanes),
        values_(warp.target_width) {}

  void warp_row(int y) {
    warp_.mesh.trace_row(y, columns_, heights_);
    filter_down();
    filter_along();
    round_into(warp_.target.template row<Sample>(y));
  }

 private:
  using FloatTag = hn::CappedTag<float, MostLanes>;
  using IntTag = hn::RebindToSigned<FloatTag>;
  using SampleTag = hn::Rebind<Sample, FloatTag>;
  using Floats = hn::Vec<FloatTag>;
  static constexpr int lanes = static_cast<int>(hn::MaxLanes(FloatTag()));

  static HWY_INLINE Floats all(float value) { return hn::Set(FloatTag(), value); }
  static HWY_INLINE Floats ramp(float start, float step) {
    return hn::MulAdd(lane_numbers(FloatTag()), all(step), all(start));
  }

  /// Catmull-Rom between the middle two of four neighbours.
  static HWY_INLINE Floats cubic(Floats a, Floats b, Floats c, Floats d, Floats fraction) {
    const Floats third = hn::MulAdd(b - c, all(3.F), d - a);
    const Floats second = hn::NegMulAdd(b, all(2.F), a + c) - third;
    return hn::MulAdd(hn::MulAdd(hn::MulAdd(third, fraction, second), fraction, c - a),
                      fraction * all(0.5F), b);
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

  static HWY_INLINE Floats load(const Sample* samples) {
    return hn::ConvertTo(FloatTag(), hn::PromoteTo(IntTag(), hn::LoadU(SampleTag(), samples)));
  }

  /// A stretch of the row's path: where it starts, and its change from one sample to the next.
  struct Run {
    float start;
    float step;
  };

  static HWY_INLINE Run run_at(const float* knots, int x) {
    const auto index = static_cast<unsigned>(x);
    const float* const knot = knots + index / WarpMesh::pitch;
    const float step = (knot[1] - knot[0]) * (1.F / WarpMesh::pitch);
    return {knot[0] + step * static_cast<float>(index % WarpMesh::pitch), step};
  }

  /// Any filter width, slope and nearness to the picture's edge.
  [[nodiscard]] HWY_NOINLINE Floats columns_at(int x, Run heights) const {
    const float stretch = warp_.mesh.stretch().y;
    const float last = heights.start + heights.step * (lanes - 1);
    const int first = floor_of(std::min(heights.start, last) - 2 * stretch) + 1;
    const int taps = floor_of(std::max(heights.start, last) + 2 * stretch) - first + 1;
    return filtered(ramp(heights.start, heights.step), all(static_cast<float>(first)), taps,
                    stretch, [&](int i) HWY_ATTR {
                      return load(warp_.source.template row<Sample>(
                                      std::clamp(first + i, 0, warp_.source_size.height - 1)) +
                                  x);
                    });
  }

  /// Fills `line_` with the source's values along the row's path, one for each source column.
  void filter_down() {
    const auto [width, height] = warp_.source_size;
    const Sample* const source = warp_.source.template row<Sample>(0);
    const std::ptrdiff_t stride = warp_.source.stride / std::ptrdiff_t{sizeof(Sample)};
    const float steepest = warp_.mesh.stretch().y == 1 ? 1.F / lanes : -1;
    const float* const knots = heights_.data();
    float* const line = line_.data() + margin_;
    const int begin =
        std::clamp(floor_of(columns_.front()) - margin_, 0, width - 1) / lanes * lanes;
    const int end = std::clamp(floor_of(columns_.back()) + margin_ + 1, begin + 1, width);
    for (int column = begin; column < end; column += lanes) {
      const int x = std::min(column, width - lanes);
      const Run heights = run_at(knots, x);
      const int row = static_cast<int>(heights.start + std::min(0.F, heights.step * (lanes - 1)));
      if (std::abs(heights.step) > steepest || row < 1 || row + 3 >= height) [[unlikely]] {
        hn::StoreU(columns_at(x, heights), FloatTag(), line + x);
        continue;
      }
      // The path crosses one row's border at most, so five rows hold every lane's four.
      const Floats fraction = ramp(heights.start - static_cast<float>(row), heights.step);
      const auto lower = fraction >= all(1.F);
      const Sample* const at = source + row * stride + x;
      // A sloping path changes rows too often for the processor to foresee.
      hwy::Prefetch(at + std::min(6, height - 1 - row) * stride);
      const Floats b = load(at);
      const Floats c = load(at + stride);
      const Floats d = load(at + 2 * stride);
      hn::StoreU(cubic(hn::IfThenElse(lower, b, load(at - stride)), hn::IfThenElse(lower, c, b),
                       hn::IfThenElse(lower, d, c), hn::IfThenElse(lower, load(at + 3 * stride), d),
                       fraction - hn::IfThenElseZero(lower, all(1.F))),
                 FloatTag(), line + x);
    }
    std::fill_n(line - margin_, margin_, line[0]);
    std::fill_n(line + width, margin_, line[width - 1]);
  }

  /// Any filter width, step and nearness to the picture's edge.
  [[nodiscard]] HWY_NOINLINE Floats line_at(Run columns) const {
    const float stretch = warp_.mesh.stretch().x;
    const Floats positions = hn::Min(hn::Max(ramp(columns.start, columns.step), all(-1.F)),
                                     all(static_cast<float>(warp_.source_size.width)));
    const Floats first = hn::Floor(positions - all(2 * stretch - 1));
    const float start = hn::GetLane(first);
    const float* const line = line_.data() + margin_ + static_cast<int>(start);
    const Floats offsets = first - all(start);
    const auto within =
        hn::IndicesFromVec(FloatTag(), nearest_small_ints(offsets) & hn::Set(IntTag(), lanes - 1));
    const int furthest = static_cast<int>(hn::GetLane(hn::Reverse(FloatTag(), offsets)));
    // Shuffling a few windows of the line is much quicker than gathering from it.
    const auto read = [&](int tap) HWY_ATTR {
      Floats values = hn::TableLookupLanes(hn::LoadU(FloatTag(), line + tap), within);
      for (int window = lanes; window <= furthest; window += lanes) {
        values = hn::IfThenElse(
            offsets >= all(static_cast<float>(window)),
            hn::TableLookupLanes(hn::LoadU(FloatTag(), line + tap + window), within), values);
      }
      return values;
    };
    if (stretch == 1) {
      return cubic(read(0), read(1), read(2), read(3), positions - first - all(1.F));
    }
    return filtered(positions, first, floor_of(4 * stretch - 1e-3F) + 1, stretch, read);
  }

  void filter_along() {
    const auto last_start = static_cast<float>(warp_.source_size.width - lanes);
    const float one_window = warp_.mesh.stretch().x == 1 ? lanes - 0.01F : -1;
    float* const results = values_.data();
    const float* const knots = columns_.data();
    const float* const line = line_.data() + margin_;
    each_vector(warp_.target_width, lanes, [&](int x) HWY_ATTR {
      const Run columns = run_at(knots, x);
      const int whole = static_cast<int>(columns.start);
      const float part = columns.start - static_cast<float>(whole);
      Floats values;
      if (columns.start >= 0 && columns.start < last_start &&
          part + columns.step * (lanes - 1) < one_window) [[likely]] {
        const Floats positions = ramp(part, columns.step);
        const Floats before = hn::Floor(positions);
        const auto within = hn::IndicesFromVec(FloatTag(), nearest_small_ints(before));
        const auto read = [&](int tap) HWY_ATTR {
          return hn::TableLookupLanes(hn::LoadU(FloatTag(), line + whole + tap), within);
        };
        values = cubic(read(-1), read(0), read(1), read(2), positions - before);
      } else {
        values = line_at(columns);
      }
      hn::StoreU(values, FloatTag(), results + x);
    });
  }

  /// A pass of its own, since a processor overlaps short chains of steps better than long ones.
  void round_into(Sample* row) const {
    const auto max_code = hn::Set(IntTag(), warp_.max_code);
    const float* const values = values_.data();
    each_vector(warp_.target_width, lanes, [&](int x) HWY_ATTR {
      const auto codes = hn::Min(nearest_small_ints(hn::LoadU(FloatTag(), values + x)), max_code);
      hn::StoreU(hn::DemoteTo(SampleTag(), codes), SampleTag(), row + x);
    });
  }

  const PlaneWarp& warp_;
  int margin_;
  std::vector<float> line_;
  std::vector<float> values_;  ///< The target row, not yet rounded.
  std::vector<float> columns_;
  std::vector<float> heights_;
};

template <typename Sample>
void warp_rows_of(const PlaneWarp& warp, const tbb::blocked_range<int>& rows) {
  constexpr int max_lanes = 16;
  byte_warp::RowWarper quick(warp);
  const auto run = [&](auto warper) HWY_ATTR {
    for (int y = rows.begin(); y < rows.end(); ++y) {
      if (!quick.try_row(y)) {
        warper.warp_row(y);
      }
    }
  };
  if (std::min(warp.source_size.width, warp.target_width) >= max_lanes) {
    run(RowWarper<Sample, max_lanes>(warp));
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

void warp_frame(const Frame& source, const CoordinateMap& source_from_target, const Frame& target) {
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
