#include "core/image/remap.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <optional>
#include <stdexcept>

#include "core/image/remap_mesh.hpp"
#include "core/image/sample_coding.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/image/remap.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/image/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {
namespace {
using namespace float_vectors;

/// Remaps one plane, a stretch of a row at a time. Each stretch takes a few short passes, which a
/// processor overlaps better than one long one.
template <typename Sample>
class RowRemapper {
 public:
  static constexpr int stretch = 256;  ///< A whole number of any mesh's cells.

  explicit RowRemapper(const PlaneRemap& remap) : remap_(remap), mesh_(remap.mesh) {}

  void remap_stretch(int start, int y) {
    count_ = std::min(stretch, remap_.target_width - start);
    Sample* const row = remap_.target.template row<Sample>(y) + start;
    for (int x = 0; x < count_; x += 64 / sample_bytes) {
      hwy::Prefetch(row + x);
    }
    const auto [across, down] = mesh_.taps;
    const auto offset = [](int tap, int taps) {
      return (static_cast<float>(tap) + 0.5F) / static_cast<float>(taps) - 0.5F;
    };
    for (int tap = 0; tap < across * down; ++tap) {
      trace(start, y, {offset(tap % across, across), offset(tap / across, down)});
      fetch();
      filter(tap > 0);
    }
    round_into(row);
  }

 private:
  using SampleTag = hn::Rebind<Sample, FloatTag>;
  using Knot = RemapMesh::Knot;
  static constexpr int sample_bytes = sizeof(Sample);
  template <typename Value>
  using Line = std::array<Value, stretch + 16>;

  // In place of an offset into the source.
  static constexpr int near_edge = -1;
  static constexpr int outside = -2;

  static HWY_INLINE Floats load(const Line<float>& line, int x) {
    return hn::LoadU(FloatTag(), line.data() + x);
  }
  static HWY_INLINE void store(Floats values, Line<float>& line, int x) {
    hn::StoreU(values, FloatTag(), line.data() + x);
  }

  /// Where each sample of the stretch, moved by `offset`, lies in the source, and the offset in
  /// bytes of the first of its four by four neighbours.
  void trace(int start, int y, Point offset) {
    const int pitch = mesh_.pitch;
    const int count = count_;
    const float cell = 1 / static_cast<float>(pitch);
    const float down = (static_cast<float>(y % pitch) + offset.y) * cell;
    const Floats first_along = (lane_numbers(FloatTag()) + all(offset.x)) * all(cell);
    const auto stride = hn::Set(IntTag(), static_cast<int>(remap_.source.stride));
    const Point last = point(remap_.source_size.width - 2, remap_.source_size.height - 2);
    const Knot* above = &mesh_.knots(start / pitch, y / pitch);
    const Knot* below = above + mesh_.knots.width();
    Knot left = *above * (1 - down) + *below * down;
    for (int x = 0; x < count; x += pitch) {
      const Knot right = *++above * (1 - down) + *++below * down;
      // What a vector writes past the cell, the next cell writes over.
      for (int within = 0; within < pitch; within += lanes) {
        const Floats along = first_along + all(static_cast<float>(within) * cell);
        const auto between = [&](float from, float to)
                                 HWY_ATTR { return hn::MulAdd(along, all(to - from), all(from)); };
        const Floats xs = between(left.sample.x, right.sample.x);
        const Floats ys = between(left.sample.y, right.sample.y);
        const Floats margins = between(left.margin, right.margin);
        const auto is_inner = hn::And(hn::And(hn::Min(xs, ys) >= all(1.F), margins >= all(0.F)),
                                      hn::And(xs < all(last.x), ys < all(last.y)));
        const auto before = [&](Floats places) HWY_ATTR {
          return nearest_small_ints(hn::IfThenElseZero(is_inner, hn::Floor(places) - all(1.F)));
        };
        auto offsets = before(ys) * stride + hn::ShiftLeft<sample_bytes - 1>(before(xs));
        if (!hn::AllTrue(FloatTag(), is_inner)) [[unlikely]] {
          offsets = hn::IfThenElse(hn::RebindMask(IntTag(), is_inner), offsets,
                                   edge_or_outside(xs, ys, margins));
        }
        store(xs, xs_, x + within);
        store(ys, ys_, x + within);
        hn::StoreU(offsets, IntTag(), offsets_.data() + x + within);
      }
      left = right;
    }
  }

  [[nodiscard]] HWY_INLINE auto edge_or_outside(Floats xs, Floats ys, Floats margins) const {
    const Floats least = hn::Min(hn::Min(hn::Min(xs - all(mesh_.low.x), all(mesh_.high.x) - xs),
                                         hn::Min(ys - all(mesh_.low.y), all(mesh_.high.y) - ys)),
                                 margins);
    return hn::IfThenElse(hn::RebindMask(IntTag(), least >= all(0.F)), hn::Set(IntTag(), near_edge),
                          hn::Set(IntTag(), outside));
  }

  /// Lays the neighbours out in words. Plain loads are quicker than most processors' gathers.
  void fetch() {
    const std::byte* const source = remap_.source.data;
    const std::ptrdiff_t stride = remap_.source.stride;
    const auto keep_rows = [&](int x) HWY_ATTR {
      const std::byte* const first = source + offsets_[x];
      keep(0, first, x);
      keep(1, first + stride, x);
      keep(2, first + 2 * stride, x);
      keep(3, first + 3 * stride, x);
    };
    const std::ptrdiff_t last_row = stride * (remap_.source_size.height - 1);
    for (int start = 0; start < count_; start += lanes) {
      if (hn::AllFalse(IntTag(), hn::LoadU(IntTag(), offsets_.data() + start) < hn::Zero(IntTag())))
          [[likely]] {
        // A tile's rows are too short for the processor to foresee the next.
        hwy::Prefetch(source + std::min(offsets_[start] + 9 * stride, last_row));
#pragma GCC unroll 16
        for (int lane = 0; lane < lanes; ++lane) {
          keep_rows(start + lane);
        }
        continue;
      }
      for (int x = start; x < start + lanes; ++x) {
        if (offsets_[x] >= 0) {
          keep_rows(x);
        } else if (offsets_[x] == near_edge) {
          fetch_near_edge(x);
        }
      }
    }
  }

  HWY_INLINE void keep(int row, const void* four_samples, int x) {
    std::memcpy(&words_[row][0][x], four_samples, 4);
    if constexpr (sample_bytes == 2) {
      std::memcpy(&words_[row][1][x], static_cast<const std::byte*>(four_samples) + 4, 4);
    }
  }

  HWY_NOINLINE void fetch_near_edge(int x) {
    const auto [width, height] = remap_.source_size;
    const int left = static_cast<int>(std::floor(xs_[x])) - 1;
    const int top = static_cast<int>(std::floor(ys_[x])) - 1;
    for (int row = 0; row < 4; ++row) {
      const Sample* const line =
          remap_.source.template row<Sample>(std::clamp(top + row, 0, height - 1));
      std::array<Sample, 4> samples{};
      for (int column = 0; column < 4; ++column) {
        samples[column] = line[std::clamp(left + column, 0, width - 1)];
      }
      keep(row, samples.data(), x);
    }
  }

  /// Catmull-Rom's, for four neighbours.
  struct Weights {
    Floats first, second, third, fourth;
  };

  static HWY_INLINE Weights weights_at(Floats positions) {
    const Floats t = positions - hn::Floor(positions);
    const Floats rest = all(1.F) - t;
    const Floats bulge = t * rest * all(-0.5F);
    const Floats first = bulge * rest;
    const Floats fourth = bulge * t;
    const Floats third = hn::NegMulAdd(fourth, all(2.F), t + first);
    return {first, all(1.F) - bulge - third, third, fourth};
  }

  /// A sample that lies amid its word is masked but not shifted, and so is `scale_of` too large.
  template <int Column>
  [[nodiscard]] HWY_INLINE Floats neighbour(int row, int x) const {
    constexpr int bit = Column * sample_bytes % 4 * 8;
    const hn::RebindToUnsigned<IntTag> bits;
    const auto word = hn::LoadU(IntTag(), words_[row][Column * sample_bytes / 4].data() + x);
    if constexpr (bit + 8 * sample_bytes == 32) {
      return hn::ConvertTo(FloatTag(),
                           hn::BitCast(IntTag(), hn::ShiftRight<bit>(hn::BitCast(bits, word))));
    } else {
      return hn::ConvertTo(FloatTag(),
                           word & hn::Set(IntTag(), ((1 << 8 * sample_bytes) - 1) << bit));
    }
  }

  static constexpr float scale_of(int column) {
    return sample_bytes == 1 ? static_cast<float>(1 << 8 * (column % 3)) : 1;
  }

  [[nodiscard]] HWY_INLINE Floats along(const Weights& weights, int row, int x) const {
    return hn::MulAdd(neighbour<3>(row, x), weights.fourth,
                      hn::MulAdd(neighbour<2>(row, x), weights.third,
                                 hn::MulAdd(neighbour<1>(row, x), weights.second,
                                            neighbour<0>(row, x) * weights.first)));
  }

  void filter(bool adds) {
    const int count = count_;
    const Floats black = all(remap_.black);
    for (int x = 0; x < count; x += lanes) {
      Weights across = weights_at(load(xs_, x));
      across.second = across.second * all(1 / scale_of(1));
      across.third = across.third * all(1 / scale_of(2));
      const Weights down = weights_at(load(ys_, x));
      const Floats values =
          hn::MulAdd(along(across, 0, x), down.first, along(across, 1, x) * down.second) +
          hn::MulAdd(along(across, 2, x), down.third, along(across, 3, x) * down.fourth);
      const auto is_outside = hn::RebindMask(
          FloatTag(), hn::LoadU(IntTag(), offsets_.data() + x) == hn::Set(IntTag(), outside));
      const Floats shown = hn::IfThenElse(is_outside, black, values);
      store(adds ? load(sums_, x) + shown : shown, sums_, x);
    }
  }

  void round_into(Sample* row) {
    const int count = count_;
    const Floats share = all(1 / static_cast<float>(mesh_.taps.area()));
    const auto max_code = hn::Set(IntTag(), remap_.max_code);
    // The last vector of a row may reach past its end.
    Sample* const codes = count == stretch ? row : codes_.data();
    for (int x = 0; x < count; x += lanes) {
      const auto rounded = hn::Min(nearest_small_ints(load(sums_, x) * share), max_code);
      hn::StoreU(hn::DemoteTo(SampleTag(), rounded), SampleTag(), codes + x);
    }
    if (codes != row) {
      std::copy_n(codes, count, row);
    }
  }

  const PlaneRemap& remap_;
  const RemapMesh& mesh_;
  int count_ = 0;
  alignas(64) Line<float> xs_{};
  Line<float> ys_{};
  Line<float> sums_{};
  Line<std::int32_t> offsets_{};
  std::array<std::array<Line<std::int32_t>, sample_bytes>, 4> words_{};
  Line<Sample> codes_{};
};

template <typename Sample>
void remap_rows_of(const PlaneRemap& remap, const tbb::blocked_range<int>& rows) {
  RowRemapper<Sample> remapper(remap);
  // In tiles, so that the source's rows stay in the cache from one row to the next.
  for (int x = 0; x < remap.target_width; x += RowRemapper<Sample>::stretch) {
    for (int y = rows.begin(); y < rows.end(); ++y) {
      remapper.remap_stretch(x, y);
    }
  }
}

void remap_rows(const PlaneRemap& remap, const tbb::blocked_range<int>& rows) {
  if (remap.max_code <= 255) {
    remap_rows_of<std::uint8_t>(remap, rows);
  } else {
    remap_rows_of<std::uint16_t>(remap, rows);
  }
}

}  // namespace
}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse {

HWY_EXPORT(remap_rows);

void remap_frame(const Frame& source, const MaskedMap& source_from_target, const Frame& target) {
  if (source.format().depth != target.format().depth) {
    throw std::invalid_argument("a remap does not change the depth");
  }
  if (const std::ptrdiff_t bytes = source.plane(0).stride * source.size().height;
      bytes < 0 || bytes > INT32_MAX) {
    throw std::invalid_argument("a remap takes planes of up to 2 GiB, with the top row first");
  }
  constexpr int rows_per_task = 64;
  const Rgb black = SampleCoding(target.format()).black;
  const bool planes_are_alike = source.format().subsampling == Subsampling::s444 &&
                                target.format().subsampling == Subsampling::s444;
  std::optional<RemapMesh> mesh;
  for (int plane = 0; plane < 3; ++plane) {
    if (!mesh || (plane == 1 && !planes_are_alike)) {
      mesh.emplace(SampleGrid(source, plane), source_from_target, SampleGrid(target, plane));
    }
    const PlaneRemap remap{source.plane(plane),
                           source.plane_size(plane),
                           target.plane(plane),
                           target.plane_size(plane).width,
                           source.format().max_code(),
                           black[plane],
                           *mesh};
    tbb::parallel_for(tbb::blocked_range<int>(0, target.plane_size(plane).height, rows_per_task),
                      [&](const tbb::blocked_range<int>& rows) {
                        HWY_DYNAMIC_DISPATCH(remap_rows)(remap, rows);
                      });
  }
}

}  // namespace stereofuse
#endif
