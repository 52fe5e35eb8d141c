#include "fusion/retime/motion_blend.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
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

namespace hn = hwy::HWY_NAMESPACE;

/// Reads one plane between its samples, at most `MaxLanes` at a time.
template <typename Sample, std::size_t MaxLanes>
class PlaneSampler {
 public:
  using Tag = hn::CappedTag<float, MaxLanes>;
  using Floats = hn::Vec<Tag>;
  static constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

  PlaneSampler(const Frame& frame, int plane)
      : plane_(frame.plane(plane)), size_(frame.plane_size(plane)) {}

  static HWY_INLINE Floats all(float value) { return hn::Set(Tag(), value); }

  /// At the columns from `x` on of row `y`, moved by `across` and `down`.
  HWY_INLINE Floats at(int x, int y, Floats across, Floats down) const {
    // Motion is smooth, so as a rule all lanes lie within one sample's step and a little.
    const auto whole = [](Floats offsets) HWY_ATTR {
      return std::floor(0.5F * (hn::GetLane(offsets) + hn::GetLane(hn::Reverse(Tag(), offsets))));
    };
    const float columns = whole(across);
    const float rows = whole(down);
    const Floats right = across - all(columns);
    const Floats below = down - all(rows);
    const int left = x + static_cast<int>(columns) - 1;
    const int top = y + static_cast<int>(rows) - 1;
    if (left < 0 || left + lanes + 3 > size_.width ||
        !hn::AllTrue(Tag(), hn::Max(hn::Abs(right - all(0.5F)), hn::Abs(below - all(0.5F))) <
                                all(0.7F))) [[unlikely]] {
      return lane_by_lane(x, y, across, down);
    }
    // The next row of the target reads one row further down, which has left the caches.
    hwy::Prefetch(plane_.row<Sample>(std::clamp(top + 5, 0, size_.height - 1)) + left);
    const std::array<Floats, 4> along = weights_at(right);
    const std::array<Floats, 4> downward = weights_at(below);
    Floats sum = all(0);
    HWY_UNROLL(4)
    for (int row = 0; row < 4; ++row) {
      const Sample* const samples =
          plane_.row<Sample>(std::clamp(top + row, 0, size_.height - 1)) + left;
      Floats line = load(samples) * along[0];
      HWY_UNROLL(3)
      for (int column = 1; column < 4; ++column) {
        line = hn::MulAdd(load(samples + column), along[column], line);
      }
      sum = hn::MulAdd(line, downward[row], sum);
    }
    return sum;
  }

 private:
  static HWY_INLINE Floats load(const Sample* samples) {
    return hn::ConvertTo(Tag(), hn::PromoteTo(hn::RebindToSigned<Tag>(),
                                              hn::LoadU(hn::Rebind<Sample, Tag>(), samples)));
  }

  /// Keys' cubic, a little sharper than Catmull-Rom's, so that detail keeps its strength at every
  /// fraction.
  static HWY_INLINE std::array<Floats, 4> weights_at(Floats t) {
    const Floats rest = all(1) - t;
    const Floats lobe = all(-0.7F) * t * rest;
    const Floats second = hn::MulAdd(t * t, hn::MulSub(all(2), t, all(3)), all(1)) - lobe * t;
    const Floats third = all(1) - second - lobe;
    return {lobe * rest, second, third, lobe * t};
  }

  [[nodiscard]] HWY_NOINLINE Floats lane_by_lane(int x, int y, Floats across, Floats down) const {
    const auto stored = [](Floats values) HWY_ATTR {
      std::array<float, lanes> each{};
      hn::StoreU(values, Tag(), each.data());
      return each;
    };
    const std::array<float, lanes> columns = stored(hn::Floor(across));
    const std::array<float, lanes> rows = stored(hn::Floor(down));
    std::array<std::array<Sample, lanes>, 16> taps{};
    for (int lane = 0; lane < lanes; ++lane) {
      const int left = x + lane + static_cast<int>(columns[lane]) - 1;
      const bool is_inside = left >= 0 && left + 3 < size_.width;
      for (int row = 0; row < 4; ++row) {
        const Sample* const samples = plane_.row<Sample>(
            std::clamp(y + static_cast<int>(rows[lane]) - 1 + row, 0, size_.height - 1));
        for (int column = 0; column < 4; ++column) {
          taps[4 * row + column][lane] =
              samples[is_inside ? left + column : std::clamp(left + column, 0, size_.width - 1)];
        }
      }
    }
    const std::array<Floats, 4> along = weights_at(across - hn::Floor(across));
    const std::array<Floats, 4> downward = weights_at(down - hn::Floor(down));
    Floats sum = all(0);
    for (int tap = 0; tap < 16; ++tap) {
      sum = hn::MulAdd(load(taps[tap].data()), along[tap % 4] * downward[tap / 4], sum);
    }
    return sum;
  }

  Plane plane_;
  Size size_;
};

template <typename Sample, std::size_t MaxLanes>
void blend_plane(const Frame& before, const Frame& after, const MotionField& field, float phase,
                 const Frame& target, int plane) {
  using Sampler = PlaneSampler<Sample, MaxLanes>;
  const typename Sampler::Tag tag;
  const Size size = target.plane_size(plane);
  const Size grid = field.motion.size();
  // The field at the plane's width, so that each row need only mix two of its rows.
  const auto widened = [&](const Image<float>& cells, int method = cv::INTER_LINEAR) {
    Image<float> wide({size.width, grid.height});
    cv::resize(as_mat(cells), as_mat(wide), as_mat(wide).size(), 0, 0, method);
    return wide;
  };
  const Point scale{static_cast<float>(size.width) / static_cast<float>(grid.width),
                    static_cast<float>(size.height) / static_cast<float>(grid.height)};
  const Image<float> sideways = field.motion.map([&](Point step) { return step.x * scale.x; });
  std::array parts{widened(sideways),
                   widened(field.motion.map([&](Point step) { return step.y * scale.y; })),
                   widened(field.later_weights)};
  const float max_step = field.max_step * scale.x;
  if (std::isfinite(max_step)) {
    const Image<float> nearest = widened(sideways, cv::INTER_NEAREST_EXACT);
    std::ranges::transform(
        parts[0].pixels(), nearest.pixels(), parts[0].pixels().begin(),
        [&](float ramp, float own) { return std::abs(ramp - own) > max_step / 2 ? own : ramp; });
  }
  const Sampler earlier(before, plane);
  const Sampler later(after, plane);
  const auto max_code = static_cast<float>(target.format().max_code());
  tbb::parallel_for(0, size.height, [&](int y) HWY_ATTR {
    const float row = std::clamp((static_cast<float>(y) + 0.5F) / scale.y - 0.5F, 0.F,
                                 static_cast<float>(grid.height - 1));
    const auto upper = static_cast<int>(row);
    const int lower = std::min(upper + 1, grid.height - 1);
    const int nearest_row = row - static_cast<float>(upper) < 0.5F ? upper : lower;
    const auto fraction = Sampler::all(row - static_cast<float>(upper));
    for (int column = 0; column < size.width; column += Sampler::lanes) {
      const int x = std::min(column, size.width - Sampler::lanes);
      const auto part = [&](int index) HWY_ATTR {
        const auto above = hn::LoadU(tag, &parts[index](x, upper));
        return hn::MulAdd(hn::LoadU(tag, &parts[index](x, lower)) - above, fraction, above);
      };
      const auto ramp = part(0);
      const auto own = hn::LoadU(tag, &parts[0](x, nearest_row));
      const auto across =
          hn::IfThenElse(hn::Abs(ramp - own) > Sampler::all(max_step / 2), own, ramp);
      const auto down = part(1);
      const auto from =
          earlier.at(x, y, across * Sampler::all(-phase), down * Sampler::all(-phase));
      const auto to =
          later.at(x, y, across * Sampler::all(1 - phase), down * Sampler::all(1 - phase));
      const hn::Rebind<Sample, decltype(tag)> samples;
      hn::StoreU(
          hn::DemoteTo(samples, nearest_small_ints(hn::Min(hn::MulAdd(to - from, part(2), from),
                                                           Sampler::all(max_code)))),
          samples, target.plane(plane).row<Sample>(y) + x);
    }
  });
}

}  // namespace

void blend_planes(const Frame& before, const Frame& after, const MotionField& field, float phase,
                  const Frame& target) {
  for (int plane = 0; plane < 3; ++plane) {
    (target.format().depth > 8
         ? blend_plane<std::uint16_t, 16>
         : blend_plane<std::uint8_t, 16>)(before, after, field, phase, target, plane);
  }
}

}  // namespace stereofuse::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stereofuse {

HWY_EXPORT(blend_planes);

void blend_along_motion(const Frame& before, const Frame& after, const MotionField& field,
                        float phase, const Frame& target) {
  if (target.plane_size(1).width < 16) {
    throw std::invalid_argument("a blend along motion needs planes of 16 samples across");
  }
  HWY_DYNAMIC_DISPATCH(blend_planes)(before, after, field, phase, target);
}

}  // namespace stereofuse
#endif
