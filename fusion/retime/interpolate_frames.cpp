#include "fusion/retime/interpolate_frames.hpp"

#include <tbb/parallel_invoke.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <opencv2/imgproc.hpp>
#include "core/image/opencv_view.hpp"
#include "core/image/proxy.hpp"
#include "core/statistics.hpp"
#include "fusion/flow/dense_flow.hpp"
#include "fusion/retime/motion_blend.hpp"

namespace stereofuse {
namespace {

GreyBytes grey_bytes(const Frame& frame, Size size) {
  const Image<float> levels = make_grey_proxy(frame, size);
  GreyBytes bytes(size);
  as_mat(levels).convertTo(as_mat(bytes), CV_8U, 255);
  return bytes;
}

Image<Point> scaled(Image<Point> flow, double factor) {
  as_mat(flow) *= factor;
  return flow;
}

/// How far the two pictures differ, in codes, around the ends of each cell's motion.
Image<float> mismatch_along(const Image<Point>& motion, const std::array<GreyBytes, 2>& pictures,
                            float phase) {
  cv::Mat difference;
  cv::absdiff(as_mat(along_flow(pictures[0], scaled(motion, -phase))),
              as_mat(along_flow(pictures[1], scaled(motion, 1 - phase))), difference);
  Image<float> mismatch(motion.size());
  cv::boxFilter(difference, as_mat(mismatch), CV_32F, {5, 5});
  return mismatch;
}

}  // namespace

bool interpolate_frames(const Frame& before, const Frame& after, float phase, const Frame& target) {
  constexpr int grid_area = 256 * 144;
  constexpr int min_side = 48;
  constexpr float unseen_pixels = 0.25F;
  const Size grid = proxy_size(before.size(), grid_area);
  if (std::min(grid.width, grid.height) < min_side) {
    return false;
  }
  const std::array small{grey_bytes(before, grid), grey_bytes(after, grid)};
  std::array<Image<Point>, 2> flows;
  // The way back serves as a check and a second choice, and need not be as fine.
  tbb::parallel_invoke(
      [&] { flows[0] = find_flow(small[0], small[1], FlowEffort::motion).forward; },
      [&] {
        flows[1] = scaled(find_flow(small[1], small[0], FlowEffort::rough_motion).forward, -1);
      });

  // Each flow starts in its own frame. Of the two, and of standing still, each cell keeps the best.
  MotionField field{Image<Point>(grid), Image<float>(grid)};
  const Image<float> at_rest = mismatch_along(field.motion, small, phase);
  Image<float> mismatch = at_rest;
  for (const Image<Point>& flow : flows) {
    const Image<float> tried = mismatch_along(flow, small, phase);
    const cv::Mat is_better = as_mat(tried) < as_mat(mismatch) * (&flow == flows.data() ? 1.3F : 1);
    as_mat(flow).copyTo(as_mat(field.motion), is_better);
    as_mat(tried).copyTo(as_mat(mismatch), is_better);
  }
  cv::GaussianBlur(as_mat(field.motion), as_mat(field.motion), {5, 5}, 1.0F);

  const float pixels_per_cell =
      static_cast<float>(before.size().width) / static_cast<float>(grid.width);
  const float min_motion = unseen_pixels / (pixels_per_cell * std::min(phase, 1 - phase));
  // In codes. Beyond it the two frames show different things, and a blend would show both.
  constexpr float tolerated = 14;
  std::int64_t moving = 0;
  for (std::size_t i = 0; i < mismatch.pixels().size(); ++i) {
    field.later_weights.pixels()[i] =
        1 - smooth_step(tolerated, 2 * tolerated, mismatch.pixels()[i]);
    moving += squared_length(field.motion.pixels()[i]) > square(min_motion) &&
                      at_rest.pixels()[i] > 1 + 1.5F * mismatch.pixels()[i]
                  ? 1
                  : 0;
  }
  Image<float> broad_trust(grid);
  cv::blur(as_mat(field.later_weights), as_mat(broad_trust), {21, 21});
  // Across a cut, flow finds its way back by chance alone.
  constexpr float min_confidence = 0.2F;
  if (2000 * moving < grid.area() ||
      DenseFlow{flows[0], scaled(flows[1], -1)}.mean_confidence() < min_confidence) {
    return false;
  }
  const float nearest = phase > 0.5F ? 1 : 0;
  for (std::size_t i = 0; i < mismatch.pixels().size(); ++i) {
    float& weight = field.later_weights.pixels()[i];
    weight = std::lerp(nearest, phase, weight);
    field.motion.pixels()[i] =
        field.motion.pixels()[i] * smooth_step(0.2F, 0.5F, broad_trust.pixels()[i]);
  }
  blend_along_motion(before, after, field, phase, target);
  return true;
}

}  // namespace stereofuse
