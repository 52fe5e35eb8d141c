#include "batch/running/machine_share.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <limits>

#include "batch/finding/clip.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

/// One video keeps about so many busy.
constexpr int cores_a_video = 4;
/// Rounded up from the peaks of `match`, whose look-ahead and encoder hold many frames.
constexpr double bytes_a_video_pixel = 220;
constexpr double bytes_a_still_pixel = 60;
constexpr double bytes_a_process = 150e6;

double free_memory() {
  double bytes = std::numeric_limits<double>::max();
  std::ifstream table("/proc/meminfo");
  for (std::string word; table >> word;) {
    if (double kibibytes = 0; word == "MemAvailable:" && table >> kibibytes) {
      bytes = 1024 * kibibytes;
    }
  }
  for (const char* container_limit :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double limit = 0; std::ifstream(container_limit) >> limit) {
      bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

/// Of the largest video and the largest still, as opening every take would be slow.
double memory_of_a_step(const Plan& plan) {
  std::array<std::pair<std::uintmax_t, const Take*>, 2> largest{};
  for (const PlannedTake& take : plan.takes) {
    std::error_code unreadable;
    const std::uintmax_t bytes = fs::file_size(take.files.at(0), unreadable);
    if (auto& entry = largest.at(take.is_still ? 1 : 0);
        !take.was_done && !unreadable && bytes > entry.first) {
      entry = {bytes, &take};
    }
  }
  double maximum = 0;
  for (const auto& [bytes, take] : largest) {
    if (take == nullptr) {
      continue;
    }
    double pixels = 0;
    for (const View& view : views_in({.source = take->sources[0]})) {
      pixels += 1.0 * view.info.size.width * view.info.size.height;
    }
    maximum = std::max(maximum, pixels * static_cast<double>(take->sources.size()) *
                                    (take->is_still ? bytes_a_still_pixel : bytes_a_video_pixel));
  }
  return bytes_a_process + maximum;
}

}  // namespace

int steps_at_once(const Plan& plan, int wanted, const JobControl& control) {
  const int cores = control.thread_count();
  const bool has_videos = std::ranges::any_of(
      plan.takes, [](const PlannedTake& take) { return !take.was_done && !take.is_still; });
  const int suitable = has_videos ? cores / cores_a_video : cores;
  const int useful = std::min(wanted > 0 ? wanted : suitable, static_cast<int>(plan.steps.size()));
  if (useful <= 1) {
    return 1;
  }
  const int possible =
      static_cast<int>(std::clamp<double>(free_memory() / memory_of_a_step(plan), 1, cores));
  if (wanted > 0 && possible < useful) {
    control.note(fmt::format("the cores and memory here allow --jobs {}", possible));
  }
  return std::min(useful, possible);
}

}  // namespace stereofuse
