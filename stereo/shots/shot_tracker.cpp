#include "stereo/shots/shot_tracker.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <opencv2/imgproc.hpp>
#include <utility>

#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr Size outline_size{40, 24};
constexpr int longest_pan = 4;
constexpr float min_contrast = 0.002F;
constexpr float min_cut = 0.5F;
constexpr float min_suddenness = 0.3F;

/// The picture's shapes, without the broad shading that unrelated scenes often share.
Image<float> outline_of(const Proxy& thumbnail, const ExclusionMask& excluded) {
  const Image<float> grey = thumbnail.map(luma);
  Image<float> outline(outline_size);
  cv::Mat shapes = as_mat(outline);
  cv::resize(as_mat(grey), shapes, shapes.size(), 0, 0, cv::INTER_AREA);
  cv::Mat shading;
  cv::blur(shapes, shading, {9, 9});
  shapes -= shading;
  for (int y = 0; y < outline.height(); ++y) {
    for (int x = 0; x < outline.width(); ++x) {
      outline(x, y) = excluded.covers(normalise(point(x, y), outline_size)) ? 0 : outline(x, y);
    }
  }
  return outline;
}

bool is_featureless(const Image<float>& outline) {
  const auto values = outline.pixels();
  const float energy = std::inner_product(values.begin(), values.end(), values.begin(), 0.F);
  return energy < square(min_contrast) * static_cast<float>(values.size());
}

bool is_black(const Proxy& thumbnail) {
  constexpr float brightest_black = 0.12F;
  return std::ranges::all_of(thumbnail.pixels(),
                             [](Rgb colour) { return colour.max() < brightest_black; });
}

/// One less the best correlation over all pans, or less than `min_suddenness` if that is enough.
float change_between(const Image<float>& before, const Image<float>& now) {
  const cv::Rect middle(longest_pan, longest_pan, outline_size.width - 2 * longest_pan,
                        outline_size.height - 2 * longest_pan);
  const cv::Mat pattern = as_mat(before)(middle);
  const double pattern_norm = cv::norm(pattern);
  const auto change_at = [&](cv::Point pan) {
    const cv::Mat seen = as_mat(now)(middle + pan);
    return 1 - static_cast<float>(pattern.dot(seen) / (pattern_norm * cv::norm(seen) + 1e-9));
  };
  float minimum = change_at({0, 0});
  for (int y = -longest_pan; y <= longest_pan && minimum > min_suddenness / 2; ++y) {
    for (int x = -longest_pan; x <= longest_pan; ++x) {
      minimum = std::min(minimum, change_at({x, y}));
    }
  }
  return minimum;
}

}  // namespace

FrameRole ShotTracker::next(std::span<const Proxy> thumbnails) {
  FrameRole role{.index = next_index_, .starts_shot = next_index_ == 0};
  ++next_index_;
  --frames_to_analysis_;
  std::vector<Image<float>> outlines;
  outlines.reserve(thumbnails.size());
  for (std::size_t view = 0; view < thumbnails.size(); ++view) {
    outlines.push_back(outline_of(thumbnails[view], excluded_[view]));
  }
  role.is_blank =
      2 * std::count_if(outlines.begin(), outlines.end(), is_featureless) >= std::ssize(outlines);
  if (role.is_blank) {
    // The black that ends a fade shows the cameras' black levels, as no other frame does.
    role.is_analysed = is_still_ || (analysed_contrast_ > 0 &&
                                     std::all_of(thumbnails.begin(), thumbnails.end(), is_black));
    role.is_fading = role.is_analysed;
    analysed_contrast_ = role.is_analysed ? 0 : analysed_contrast_;
    return role;
  }
  if (!last_outlines_.empty()) {
    std::vector<float> changes;
    changes.reserve(outlines.size());
    for (std::size_t view = 0; view < outlines.size(); ++view) {
      changes.push_back(change_between(last_outlines_[view], outlines[view]));
    }
    const float change = quantile(std::move(changes), 0.49);
    role.starts_shot = change > min_cut && change > last_change_ + min_suddenness;
    last_change_ = change;
  }
  last_outlines_ = std::move(outlines);
  // A fade shows tones that the other analysis frames lack, and is over too soon to wait for.
  const auto level = static_cast<float>(cv::norm(as_mat(last_outlines_.front())));
  role.is_fading = level < analysed_contrast_ / 2 || analysed_contrast_ == 0;
  role.is_analysed = role.starts_shot || frames_to_analysis_ <= 0 || role.is_fading;
  if (role.is_analysed) {
    frames_to_analysis_ = analysis_interval_;
    analysed_contrast_ = level;
  }
  return role;
}

}  // namespace stereofuse
