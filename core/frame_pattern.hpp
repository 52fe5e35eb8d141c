#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace stereofuse {

/// A file name with a frame number in it, written as printf's %d or %04d.
class FramePattern {
 public:
  /// Gives nothing where the last part of `name` holds no such number.
  static std::optional<FramePattern> parse(const std::filesystem::path& name);

  [[nodiscard]] std::filesystem::path file(std::int64_t number) const;

 private:
  std::filesystem::path folder_;
  std::string before_;
  int digits_ = 0;
  std::string after_;
};

}  // namespace stereofuse
