#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace stereofuse {

/// Tells a file that a batch wrote from any other of its name, without reading all of it.
struct Stamp {
  std::string name;  ///< Within its folder.
  std::int64_t bytes = 0;
  std::int64_t modified = 0;  ///< In nanoseconds.
  std::uint32_t crc = 0;      ///< Of sixteen stretches. It still holds for a copy.

  [[nodiscard]] bool holds_in(const std::filesystem::path& folder) const;

  static void fields(auto& field, auto& self) {
    field("name", self.name);
    field("bytes", self.bytes);
    field("modified", self.modified);
    field("crc", self.crc);
  }
};

bool all_hold_in(std::span<const Stamp> stamps, const std::filesystem::path& folder);

/// Stamps every file in a folder, once it would outlast a power cut.
std::vector<Stamp> seal_files(const std::filesystem::path& folder);

}  // namespace stereofuse
