#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace stereofuse {

/// GoPro names a chapter GX or GH, its number from 01, and the recording's number. Older models
/// name the first GOPR and the later ones GP01 and on.
struct GoProName {
  std::string series;
  int chapter = 0;
  std::string recording;

  static std::optional<GoProName> of(const std::filesystem::path& file);

  [[nodiscard]] bool is_first() const { return chapter == (series == "GP" ? 0 : 1); }
  [[nodiscard]] bool continues(const GoProName& other) const {
    return series == other.series && recording == other.recording;
  }
};

}  // namespace stereofuse
