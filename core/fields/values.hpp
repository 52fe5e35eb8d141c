#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/text/phrases.hpp"

// Readers of options' values. Each throws a `UsageError` that says what it expected; the caller
// adds where the value stood.

namespace stereofuse {

/// Both ends are allowed.
template <typename Number>
struct Bounds {
  Number minimum{};
  Number maximum{};
};

[[noreturn]] void refuse_value(std::string_view text, std::string_view expected);

int parse_integer(std::string_view text, Bounds<int> bounds);
double parse_number(std::string_view text, Bounds<double> bounds);
std::filesystem::path parse_path(std::string_view text);
/// The place of `text` among `words`.
std::size_t parse_choice(std::string_view text, const std::vector<std::string>& words);
/// A view's number, from "left", "right" or the number itself. `other_words` lists for the message
/// what else the option takes.
int parse_view(std::string_view text, std::string_view other_words);
std::string view_word(int view);
/// Seconds, from "2.5s", "1:30" or "1:02:03.5".
double parse_time(std::string_view text);
/// Exactly `count` parts between separators.
std::vector<std::string_view> parse_parts(std::string_view text, char separator, std::size_t count,
                                          std::string_view expected);

}  // namespace stereofuse
