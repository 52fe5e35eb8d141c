#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace stereofuse {

/// Throws a `FileError` unless `file` is an ordinary file that can be read.
void check_regular_file(const std::filesystem::path& file);

/// The whole of a still's file, which is limited to 2 GiB.
std::vector<std::uint8_t> read_still_bytes(const std::filesystem::path& file);

/// As many of the bytes as there are.
std::vector<std::uint8_t> read_file_part(const std::filesystem::path& file, std::uint64_t offset,
                                         std::size_t count);

}  // namespace stereofuse
