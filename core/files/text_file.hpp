#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace stereofuse {

/// `bytes` as UTF-8 with plain line feeds and no byte-order mark. They may be UTF-8, or UTF-16 or
/// UTF-32 in either order, with any line ends. A legacy code page cannot be told from the others,
/// so it gives a `FileError` for `name`, with the line.
std::string decode_text(std::string_view bytes, const std::filesystem::path& name);

/// The same, but that text which is neither marked nor valid UTF-8 is taken for Windows-1252.
std::string decode_text_or_windows_1252(std::string_view bytes, const std::filesystem::path& name);

/// `bytes` if they are UTF-8, else the same read as Windows-1252.
std::string utf8_or_windows_1252(std::string_view bytes);

/// Refuses a file of more than `max_bytes` before holding it all.
std::string read_file_bytes(const std::filesystem::path& file, std::size_t max_bytes);

/// Reads and decodes a file, refusing one of more than `max_bytes` before holding it all.
std::string read_text_file(const std::filesystem::path& file, std::size_t max_bytes);

}  // namespace stereofuse
