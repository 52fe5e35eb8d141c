#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/image/geometry.hpp"

// Readers of flags' values. Each throws a `UsageError` that says what it expected; the caller adds
// where the value stood.

namespace stereofuse::cli {

/// Both ends are allowed.
template <typename Number>
struct Bounds {
  Number minimum{};
  Number maximum{};
};

int parse_integer(std::string_view text, Bounds<int> bounds);
double parse_number(std::string_view text, Bounds<double> bounds);
/// "WIDTHxHEIGHT".
Size parse_size(std::string_view text, Bounds<int> side);
std::filesystem::path parse_path(std::string_view text);
/// The place of `text` among `words`.
std::size_t parse_choice(std::string_view text, const std::vector<std::string>& words);
/// A view's number, from "left", "right" or the number itself. `other_words` lists for the message
/// what else the flag takes.
int parse_view(std::string_view text, std::string_view other_words);
/// Seconds, from "2.5s", "1:30" or "1:02:03.5".
double parse_time(std::string_view text);
/// Pixels, from "X,Y,WIDTH,HEIGHT".
Rect parse_rect(std::string_view text);
/// The parts of `text` between separators.
std::vector<std::string_view> split(std::string_view text, char separator);

}  // namespace stereofuse::cli
