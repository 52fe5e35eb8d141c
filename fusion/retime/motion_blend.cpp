#include "fusion/retime/motion_blend.hpp"

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "fusion/retime/motion_blend.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/image/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace stereofuse::HWY_NAMESPACE {
namespace {

using namespace float_vectors;

/// Keys' cubic, a little sharper than Catmull-Rom's, so that detail keeps its strength at every
/// fraction.
HWY_INLINE std::array<Floats, 4> weights_at(Floats t) {
  const Floats rest = all(1) - t;
  const Floats lobe = all(-0.7F) * t * rest;
  const Floats second = hn::MulAdd(t * t, hn::MulSub(all(2), t, all(3)), all(1)) - lobe * t;
  const Floats third = all(1) - second - lobe;
  return {lobe * rest, second, third, lobe * t};
}

/// Between the middle four of the samples that `tap(column, row)` gives.
HWY_INLINE Floats bicubic(Floats right, Floats below, auto tap) {
  const std::array<Floats, 4> along = weights_at(right);
  const std::array<Floats, 4> downward = weights_at(below);
  Floats sum = all(0);
  HWY_UNROLL(4)
  for (int row = 0; row < 4; ++row) {
    Floats line = hn::ConvertTo(FloatTag(), tap(0, row)) * along[0];
    HWY_UNROLL(3)
    for (int column = 1; column < 4; ++column) {
      line = hn::MulAdd(hn::ConvertTo(FloatTag(), tap(column, row)), along[column], line);
    }
    sum = hn::MulAdd(line, downward[row], sum);
  }
  return sum;
}

/// Any motion, and any nearness to the picture's edge.
template <typename Sample>
HWY_NOINLINE Floats sample_lane_by_lane(Plane plane, Size size, int x, int y, Floats across,
                                        Floats down) {
  const std::array columns = each_lane(nearest_small_ints(hn::Floor(across)));
  const std::array rows = each_lane(nearest_small_ints(hn::Floor(down)));
  // Neighbouring samples are moved as one word.
  constexpr int per_word = sizeof(std::int32_t) / sizeof(Sample);
  std::array<std::array<std::int32_t, lanes>, 16 / per_word> words;
  for (int lane = 0; lane < lanes; ++lane) {
    const int left = x + lane + columns[lane] - 1;
    const int top = y + rows[lane] - 1;
    const auto take = [&](int row, const Sample* four) {
      for (int column = 0; column < 4; column += per_word) {
        std::memcpy(&words[(4 * row + column) / per_word][lane], four + column,
                    sizeof(std::int32_t));
      }
    };
    if (left >= 0 && left + 3 < size.width && top >= 0 && top + 3 < size.height) [[likely]] {
      HWY_UNROLL(4)
      for (int row = 0; row < 4; ++row) {
        take(row, plane.row<Sample>(top + row) + left);
      }
      continue;
    }
    for (int row = 0; row < 4; ++row) {
      const Sample* const samples = plane.row<Sample>(std::clamp(top + row, 0, size.height - 1));
      const auto at = [&](int column) { return samples[std::clamp(column, 0, size.width - 1)]; };
      take(row, std::array{at(left), at(left + 1), at(left + 2), at(left + 3)}.data());
    }
  }
  constexpr int bits = 8 * sizeof(Sample);
  return bicubic(
      across - hn::Floor(across), down - hn::Floor(down), [&](int column, int row) HWY_ATTR {
        const auto word = hn::LoadU(IntTag(), words[(4 * row + column) / per_word].data());
        return hn::ShiftRightSame(word, column % per_word * bits) &
               hn::Set(IntTag(), (1 << bits) - 1);
      });
}

/// Reads a plane where each sample of row `y` comes to lie by `part` of its motion.
template <typename Sample>
HWY_NOINLINE void sample_row(Plane plane, Size size, int y, const float* across, const float* down,
                             float part, float* values) {
  each_vector(size.width, lanes, [&](int x) HWY_ATTR {
    // Motion is smooth, so as a rule all lanes lie within one sample's step and a little.
    const auto whole = [&](const float* motion) HWY_ATTR {
      return std::floor(0.5F * part * (motion[x] + motion[x + lanes - 1]));
    };
    const float columns = whole(across);
    const float rows = whole(down);
    const Floats moved_across = hn::LoadU(FloatTag(), across + x) * all(part);
    const Floats moved_down = hn::LoadU(FloatTag(), down + x) * all(part);
    const Floats right = moved_across - all(columns);
    const Floats below = moved_down - all(rows);
    const int left = x + static_cast<int>(columns) - 1;
    const int top = y + static_cast<int>(rows) - 1;
    if (left < 0 || left + lanes + 3 > size.width || top < 0 || top + 5 >= size.height ||
        !hn::AllTrue(FloatTag(), hn::Max(hn::Abs(right - all(0.5F)), hn::Abs(below - all(0.5F))) <
                                     all(0.7F))) [[unlikely]] {
      hn::StoreU(sample_lane_by_lane<Sample>(plane, size, x, y, moved_across, moved_down),
                 FloatTag(), values + x);
      return;
    }
    // The next row of the target reads one row further down, which has left the caches.
    hwy::Prefetch(plane.row<Sample>(top + 5) + left);
    const auto tap = [&](int column, int row) HWY_ATTR {
      return hn::PromoteTo(IntTag(), hn::LoadU(hn::Rebind<Sample, FloatTag>(),
                                               plane.row<Sample>(top + row) + left + column));
    };
    hn::StoreU(bicubic(right, below, tap), FloatTag(), values + x);
  });
}

/// The field at a plane's width and in its samples, so that each row need only mix two of its rows.
class WideField {
 public:
  enum Part { across, down, later_weight, part_count };

  WideField(const MotionField& field, Size plane)
      : scale_{static_cast<float>(plane.width) / static_cast<float>(field.motion.width()),
               static_cast<float>(plane.height) / static_cast<float>(field.motion.height())},
        max_step_(field.max_step * scale_.x) {
    const auto widened = [&](const Image<float>& cells, int method = cv::INTER_LINEAR) {
      Image<float> wide({plane.width, cells.height()});
      cv::resize(as_mat(cells), as_mat(wide), as_mat(wide).size(), 0, 0, method);
      return wide;
    };
    const Image<float> sideways = field.motion.map([&](Point step) { return step.x * scale_.x; });
    parts_ = {widened(sideways),
              widened(field.motion.map([&](Point step) { return step.y * scale_.y; })),
              widened(field.later_weights)};
    if (std::isfinite(max_step_)) {
      const Image<float> nearest = widened(sideways, cv::INTER_NEAREST_EXACT);
      std::ranges::transform(
          parts_[across].pixels(), nearest.pixels(), parts_[across].pixels().begin(),
          [&](float ramp, float own) { return std::abs(ramp - own) > max_step_ / 2 ? own : ramp; });
    }
  }

  /// Gives `rows` one for each part.
  void trace_row(int y, Image<float>& rows) const {
    const auto [width, height] = parts_[0].size();
    const float row = std::clamp((static_cast<float>(y) + 0.5F) / scale_.y - 0.5F, 0.F,
                                 static_cast<float>(height - 1));
    const auto upper = static_cast<int>(row);
    const float fraction = row - static_cast<float>(upper);
    for (int part = 0; part < part_count; ++part) {
      const float* const above = &parts_[part](0, upper);
      const float* const below = &parts_[part](0, std::min(upper + 1, height - 1));
      const Floats max_ramp =
          all(part == across ? max_step_ / 2 : std::numeric_limits<float>::infinity());
      each_vector(width, lanes, [=, traced = &rows(0, part)](int x) HWY_ATTR {
        const Floats first = hn::LoadU(FloatTag(), above + x);
        const Floats second = hn::LoadU(FloatTag(), below + x);
        const Floats ramp = hn::MulAdd(second - first, all(fraction), first);
        const Floats own = fraction < 0.5F ? first : second;
        hn::StoreU(hn::IfThenElse(hn::Abs(ramp - own) > max_ramp, own, ramp), FloatTag(),
                   traced + x);
      });
    }
  }

 private:
  Point scale_;
  float max_step_;
  std::array<Image<float>, part_count> parts_;
};

/// The planes are of one size. Each row takes several passes, since a processor overlaps short
/// chains of steps better than long ones.
template <typename Sample>
void blend_planes(const Frame& before, const Frame& after, const MotionField& field, float phase,
                  const Frame& target, std::initializer_list<int> planes) {
  constexpr int rows_per_task = 64;
  const Size size = target.plane_size(*planes.begin());
  const WideField wide(field, size);
  const auto blend_rows = [&](const tbb::blocked_range<int>& rows) HWY_ATTR {
    const Floats max_code = all(static_cast<float>(target.format().max_code()));
    Image<float> traced({size.width, WideField::part_count});
    Image<float> values({size.width, 2});
    const float* const across = &traced(0, WideField::across);
    const float* const down = &traced(0, WideField::down);
    const float* const weights = &traced(0, WideField::later_weight);
    float* const earlier = &values(0, 0);
    float* const later = &values(0, 1);
    for (int y = rows.begin(); y < rows.end(); ++y) {
      wide.trace_row(y, traced);
      for (const int plane : planes) {
        sample_row<Sample>(before.plane(plane), size, y, across, down, -phase, earlier);
        sample_row<Sample>(after.plane(plane), size, y, across, down, 1 - phase, later);
        each_vector(
            size.width, lanes, [=, row = target.plane(plane).row<Sample>(y)](int x) HWY_ATTR {
              const Floats from = hn::LoadU(FloatTag(), earlier + x);
              const Floats blend = hn::MulAdd(hn::LoadU(FloatTag(), later + x) - from,
                                              hn::LoadU(FloatTag(), weights + x), from);
              const hn::Rebind<Sample, FloatTag> samples;
              hn::StoreU(hn::DemoteTo(samples, nearest_small_ints(hn::Min(blend, max_code))),
                         samples, row + x);
            });
      }
    }
  };
  tbb::parallel_for(tbb::blocked_range<int>(0, size.height, rows_per_task), blend_rows);
}

}  // namespace

void blend_frames(const Frame& before, const Frame& after, const MotionField& field, float phase,
                  const Frame& target) {
  const auto blend =
      target.format().depth > 8 ? blend_planes<std::uint16_t> : blend_planes<std::uint8_t>;
  blend(before, after, field, phase, target, {0});
  blend(before, after, field, phase, target, {1, 2});
}

}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse {

HWY_EXPORT(blend_frames);

void blend_along_motion(const Frame& before, const Frame& after, const MotionField& field,
                        float phase, const Frame& target) {
  if (target.plane_size(1).width < 16) {
    throw std::invalid_argument("a blend along motion needs planes of 16 samples across");
  }
  HWY_DYNAMIC_DISPATCH(blend_frames)(before, after, field, phase, target);
}

}  // namespace stereofuse
#endif
