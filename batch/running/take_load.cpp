#include "batch/running/take_load.hpp"

#include <oneapi/tbb/parallel_for.h>

#include "batch/finding/clip.hpp"

namespace stereofuse {
namespace {

/// Rounded up from the peaks of `match`, whose look-ahead and encoder hold many frames.
constexpr double bytes_a_video_pixel = 220;
constexpr double bytes_a_still_pixel = 60;
constexpr double bytes_a_process = 150e6;
/// From the batch benchmark of docs/speed.md, with H.264.
constexpr double core_seconds_a_video_pixel = 65e-9;
constexpr double core_seconds_a_still_pixel = 1e-6;

TakeLoad load_of(const Take& take) {
  constexpr double seconds_if_unstated = 3600;
  double pixels = 0;
  double frames = 1;
  for (const std::filesystem::path& source : take.sources) {
    for (const View& view : views_in({.source = source, .files = take.files})) {
      pixels += static_cast<double>(view.info.size.area());
      frames = std::max(
          frames, view.info.duration.value_or(seconds_if_unstated) * view.info.frame_rate.value());
    }
  }
  if (take.is_still) {
    return {bytes_a_process + pixels * bytes_a_still_pixel, pixels * core_seconds_a_still_pixel};
  }
  const std::string codec = value_of("codec", take.options).value_or("");
  const std::string preset = value_of("preset", take.options).value_or("");
  const bool is_slow = preset.find("slow") != std::string::npos || preset == "placebo" ||
                       (preset.size() == 1 && preset < "6");
  return {bytes_a_process + pixels * bytes_a_video_pixel,
          pixels * frames * core_seconds_a_video_pixel *
              (codec == "hevc" || codec == "av1" ? 4 : 1) * (is_slow ? 6 : 1)};
}

}  // namespace

std::vector<TakeLoad> loads_of(const Plan& plan, const JobControl& control) {
  // Opening a still decodes it, so the one with the largest file stands for all.
  const auto largest = std::ranges::max_element(plan.takes, {}, [](const PlannedTake& take) {
    std::error_code unreadable;
    const std::uintmax_t bytes = std::filesystem::file_size(take.files.at(0), unreadable);
    return take.is_still && !take.was_done && !unreadable ? bytes : 0;
  });
  const TakeLoad of_a_still = largest != plan.takes.end() && largest->is_still
                                  ? load_of(*largest)
                                  : TakeLoad{bytes_a_process};
  std::vector<TakeLoad> loads(plan.takes.size());
  tbb::parallel_for(std::size_t{0}, loads.size(), [&](std::size_t index) {
    control.throw_if_stopped();
    if (const PlannedTake& take = plan.takes[index]; !take.was_done) {
      loads[index] = take.is_still ? of_a_still : load_of(take);
    }
  });
  return loads;
}

}  // namespace stereofuse
