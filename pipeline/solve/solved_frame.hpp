#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "calibration/balance/balance.hpp"
#include "core/image/frame.hpp"
#include "stereo/render/frame_solution.hpp"

namespace stereofuse {

/// What a solve keeps of one frame.
struct SolvedFrame {
  FrameSolution solution;
  /// For each view where the white balance is measured; else none.
  std::vector<std::optional<Balance>> balances;
  /// For each view on some frames, to tell other footage by; else none.
  std::vector<std::string> fingerprints;
};

/// The colours of a dozen parts of the frame, a byte for each channel.
std::string fingerprint_of(const Frame& frame);
/// Allows for another codec or pixel format, but not for another picture or grade.
bool are_alike(std::string_view first, std::string_view second);

/// A run of frames as bytes that stand by themselves.
std::string pack_frames(std::span<const SolvedFrame> frames);
/// Throws `MalformedData`.
std::vector<SolvedFrame> unpack_frames(std::string_view bytes, int view_count);

}  // namespace stereofuse
