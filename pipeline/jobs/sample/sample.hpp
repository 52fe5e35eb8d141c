#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>

#include "core/image/geometry.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

struct SampleOptions {
  std::filesystem::path folder;  ///< Made if it is missing.
  Size size{960, 540};           ///< Even in both directions.
  std::optional<int> frames;     ///< At 30 a second.
  bool rough = false;
  bool overwrite = false;
};

struct SampleResult {
  std::filesystem::path left;
  std::filesystem::path right;

  static void fields(auto& field, auto& self) { field("files", std::array{self.left, self.right}); }
};

/// Renders the sample scene into left.mp4 and right.mp4, the right eye through the second camera.
SampleResult write_sample(const SampleOptions& options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, SampleOptions& options);
std::string summary_of(const SampleResult& result);

}  // namespace stereofuse
