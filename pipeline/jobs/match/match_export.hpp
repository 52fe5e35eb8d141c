#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

namespace stereofuse {

/// Where the colour match is written for other programs. Either name may be empty.
struct ExportOptions {
  std::filesystem::path lut;
  std::filesystem::path cdl;

  [[nodiscard]] bool is_wanted() const { return !lut.empty() || !cdl.empty(); }
};

/// The CIEDE2000 between what a file makes of a shot's colours and what the match made of them.
struct ExportError {
  double mean = 0;
  double high = 0;  ///< 95% of the colours are nearer.
};

struct ExportedFile {
  std::filesystem::path file;
  int view = 0;
  int shot = 0;
  std::int64_t first_frame = 0;
  std::int64_t frames = 0;
  std::optional<ExportError> error;  ///< Unknown where no colour of the shot was seen.

  static void fields(auto& field, auto& self) {
    field("file", self.file);
    field("view", self.view);
    field("shot", self.shot);
    field("first_frame", self.first_frame);
    field("frames", self.frames);
    field("mean_error", self.error ? std::optional(self.error->mean) : std::nullopt);
    field("high_error", self.error ? std::optional(self.error->high) : std::nullopt);
  }
};

struct Exported {
  std::vector<ExportedFile> files;
  std::filesystem::path list;  ///< Empty where the files have the names that were given.
};

}  // namespace stereofuse
