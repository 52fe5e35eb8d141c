#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace stereofuse {

/// "1 shot", "2 shots".
std::string counted(std::int64_t count, std::string_view noun);
/// "a", "a and b", "a, b and c".
std::string listed(std::span<const std::string> parts);
/// Without blanks at its ends, nor the invisible characters that spreadsheets leave there.
std::string_view trimmed(std::string_view text);
/// The parts of `text` between separators.
std::vector<std::string_view> split(std::string_view text, char separator);

}  // namespace stereofuse
