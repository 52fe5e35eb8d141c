#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace stereofuse {

struct FrameRange {
  std::int64_t first_frame = 0;
  std::int64_t frames = 0;

  static void fields(auto& field, auto& self) {
    field("first_frame", self.first_frame);
    field("frames", self.frames);
  }
};

/// Adds a later frame to the last range if no more than `max_gap` lie between, else as a new one.
void extend(std::vector<FrameRange>& ranges, std::int64_t frame, int max_gap);

/// "from 0:02.00 to 0:03.50", and how many more there are.
std::string ranges_text(std::span<const FrameRange> ranges, double frame_rate);

}  // namespace stereofuse
