#include "stereo/stage/frame_range.hpp"

#include <fmt/format.h>
#include <algorithm>
#include "core/text/time_stamp.hpp"

namespace stereofuse {

void extend(std::vector<FrameRange>& ranges, std::int64_t frame, int max_gap) {
  if (ranges.empty() || frame > ranges.back().first_frame + ranges.back().frames + max_gap) {
    ranges.push_back({frame});
  }
  ranges.back().frames = frame + 1 - ranges.back().first_frame;
}

std::string ranges_text(std::span<const FrameRange> ranges, double frame_rate) {
  constexpr std::size_t max_named = 3;
  const auto time = [&](std::int64_t frame) {
    return time_stamp(static_cast<double>(frame) / frame_rate);
  };
  std::string text;
  for (const auto& [first, frames] : ranges.first(std::min(ranges.size(), max_named))) {
    text +=
        fmt::format("{}from {} to {}", text.empty() ? "" : ", ", time(first), time(first + frames));
  }
  return ranges.size() > max_named
             ? fmt::format("{} and {} more times", text, ranges.size() - max_named)
             : text;
}

}  // namespace stereofuse
