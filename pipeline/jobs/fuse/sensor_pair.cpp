#include "pipeline/jobs/fuse/sensor_pair.hpp"

#include <fmt/core.h>

#include <cmath>

#include "fusion/registration/projection.hpp"
#include "pipeline/io/input/exclusion_masks.hpp"
#include "pipeline/io/input/first_look.hpp"

namespace stereofuse {
namespace {

/// With square pixels, as features expect.
Proxy picture_of(const Frame& frame, const ViewInfo& info, int area) {
  const auto width = static_cast<int>(std::lround(frame.size().width * info.pixel_aspect.value()));
  return make_proxy(frame, proxy_size({std::max(1, width), frame.size().height}, area));
}

}  // namespace

SensorPair::SensorPair(const SensorPairOptions& options, const FrontEndOptions& front_end,
                       const OutputOptions* output, const JobControl& control)
    : cameras_(open_cameras(options.input, front_end, control)) {
  if (output != nullptr) {
    check_output(*output, std::array{merged_view()});
  }
  excluded_ = load_exclusion_masks(options.exclusion_masks, cameras_.views.size(),
                                   output != nullptr ? output->path : "");
  const std::vector<ViewSync> syncs = synchronise(cameras_.views, options.sync, excluded_, control);
  sync_ = syncs[1];
  timeline_ = plan_timeline(cameras_.views, 0, clocks_of(syncs), options.excerpt);
  timeline_.crops_to_leading_view = false;
}

void SensorPair::register_views(const RegistrationOptions& options, const JobControl& control) {
  constexpr int max_looks = 4;
  FirstLook moments(cameras_.views, timeline_, PixelFormat::srgb(8), excluded_, control);
  std::string failure = "one of them is blank";
  for (int looks = 0; looks < max_looks; ++looks) {
    const std::optional<FrameSet> set = moments.next(0.5 * (1 << looks));
    if (!set) {
      break;
    }
    pictures_ = {picture_of(set->frames[0], fixed().info, registration_area),
                 picture_of(set->frames[1], moving().info, registration_area)};
    RegistrationResult result = register_pictures({pictures_[0].map(luma), excluded_[0]},
                                                  {pictures_[1].map(luma), excluded_[1]}, options);
    if (result.found) {
      registration_ = std::move(*result.found);
      return;
    }
    failure = std::move(result.failure);
  }
  throw FileError(moving().name,
                  fmt::format("cannot be registered with {}: {}", fixed().name, failure));
}

RegistrationReport SensorPair::report() const {
  const Size size = fixed().info.size;
  return {between_pixels(inverse(registration_.moving_from_fixed), moving().info.size, size),
          registration_.features,
          registration_.matches,
          static_cast<int>(registration_.inliers.size()),
          static_cast<double>(registration_.error) * size.width,
          sync_,
          moving().name};
}

Rect SensorPair::shared_rectangle() const {
  const Rect shared = largest_covered(coverage(registration_.moving_from_fixed, fixed().info.size));
  if (shared.width < 2 || shared.height < 2) {
    throw FileError(moving().name, "it covers no part of " + fixed().name);
  }
  return shared;
}

View SensorPair::merged_view() const {
  View view = fixed();
  view.files.insert(view.files.end(), moving().files.begin(), moving().files.end());
  return view;
}

std::unique_ptr<OutputWriter> SensorPair::deliver(const OutputOptions& output, Size size,
                                                  const PixelFormat& format,
                                                  const JobControl& control) const {
  View view = merged_view();
  view.info.size = size;
  view.info.format = format;
  OutputOptions options = output;
  const bool is_chosen = output.audio.kind == AudioChoice::Kind::view;
  const bool from_moving = is_chosen ? output.audio.view == 1 : view.info.audio.empty();
  if (from_moving) {
    view.info.audio = moving().info.audio;
    options.audio.view = 0;
  }
  Timeline timeline = timeline_;
  timeline.clocks = {timeline_.clocks[from_moving && !view.info.audio.empty() ? 1 : 0]};
  return std::make_unique<OutputWriter>(options, std::array{view}, timeline, control);
}

}  // namespace stereofuse
