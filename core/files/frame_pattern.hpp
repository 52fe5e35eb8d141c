#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace stereofuse {

/// A file name with a frame number in it.
struct FramePattern {
  std::string before;
  std::string after;
  std::size_t min_digits = 0;

  /// Reads the last %d or %0Nd in the name of `file`; any other % is itself.
  static std::optional<FramePattern> parse(const std::filesystem::path& file);

  /// The name, without a folder, of one frame.
  [[nodiscard]] std::string name(std::int64_t number) const;
  /// The frame's number, where the name of `file` fits.
  [[nodiscard]] std::optional<std::int64_t> number_in(const std::filesystem::path& file) const;
};

}  // namespace stereofuse
