#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace stereofuse {

/// Throws a `FileError` for `target` where the file system of `destination`, which is the same
/// file with links followed, cannot store its name.
void check_name_is_storable(const std::filesystem::path& destination,
                            const std::filesystem::path& target);

/// Why `count` files of so many bytes each cannot be stored beside `target`; nothing where they
/// can, or where the file system does not say.
std::optional<std::string> lack_of_room(const std::filesystem::path& target, double bytes,
                                        std::int64_t count);

/// As in "4.3 GB".
std::string size_text(double bytes);

}  // namespace stereofuse
