#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace stereofuse {

/// The `moov` box of an MP4 or QuickTime file, which describes its tracks.
struct MovieBox {
  std::uint64_t offset = 0;            ///< Of its header, in the file.
  std::vector<std::uint8_t> contents;  ///< Empty where none is found.
};

MovieBox read_movie_box(const std::filesystem::path& file);

}  // namespace stereofuse
