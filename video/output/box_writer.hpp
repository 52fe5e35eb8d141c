#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// The boxes of MP4, QuickTime and HEIF files, as strings of bytes.

namespace stereofuse {

inline std::string big_endian(std::uint64_t value, int bytes) {
  std::string digits;
  while (bytes-- > 0) {
    digits += static_cast<char>(value >> 8 * bytes);
  }
  return digits;
}

inline std::string make_box(std::string_view type, const std::string& contents) {
  return big_endian(8 + contents.size(), 4).append(type).append(contents);
}

/// One that opens with a version, and flags that are zero.
inline std::string make_full_box(std::string_view type, const std::string& contents,
                                 int version = 0) {
  return make_box(type, big_endian(version, 1) + big_endian(0, 3) + contents);
}

}  // namespace stereofuse
