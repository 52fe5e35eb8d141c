#include "pipeline/fuse/fuse.hpp"

#include <algorithm>

#include "fusion/registration/projection.hpp"
#include "pipeline/engine/stream.hpp"
#include "pipeline/engine/thread_limit.hpp"
#include "pipeline/fuse/fuse_job.hpp"

namespace stereofuse {
namespace {

/// Coding noise may tint a mono picture by a code or two.
bool is_mono(const Proxy& picture) {
  constexpr float most_chroma = 2.5F / 255;
  const auto tinted = std::ranges::count_if(
      picture.pixels(), [](Rgb colour) { return colour.max() - colour.min() > most_chroma; });
  return 1000 * tinted < picture.size().area();
}

double covered_share_of(const Homography& colour_from_detail) {
  const Size grid{100, 100};
  const Image<std::uint8_t> covered = coverage(colour_from_detail, grid);
  return static_cast<double>(std::ranges::count(covered.pixels(), 255)) /
         static_cast<double>(grid.area());
}

}  // namespace

FuseResult fuse(const FuseOptions& options, const JobControl& control) {
  FuseResult result;
  with_thread_limit(control, [&] {
    SensorPair pair(options.pair, options.front_end, &options.output, control);
    pair.register_views({.features = options.pair.features, .spans_depths = true}, control);
    result = {pair.report(), is_mono(pair.pictures()[0]),
              covered_share_of(pair.registration().moving_from_fixed)};
    // The colours are the colour view's, and so is the say on HDR.
    const PixelFormat& of_detail = pair.fixed().info.format;
    const PixelFormat& of_colour = pair.moving().info.format;
    const auto delivery =
        pair.deliver(options.output, pair.fixed().info.size,
                     of_detail.is_hdr() && !of_colour.is_hdr() ? of_colour : of_detail, control);
    const Footage footage = pair.footage(delivery->working_format());
    const Pace pace = footage.pace(options.smoothing);
    FuseJob job(pair, footage, options.method,
                result.detail_is_mono ? DetailKind::mono : DetailKind::colour, pace, control);
    FrontEnd front_end(footage, options.front_end.white_balance, pace, control);
    run_stream(front_end, job, *delivery, footage.timeline.frames_expected, control);
    result.output = delivery->finish();
  });
  return result;
}

}  // namespace stereofuse
