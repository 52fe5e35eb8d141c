#include "core/fields/values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "core/error.hpp"
#include "core/text/spelling.hpp"
#include "core/view_clock.hpp"

namespace stereofuse {
namespace {

template <typename Number>
std::optional<Number> read_within(std::string_view text, Bounds<Number> bounds) {
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  Number number{};
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error == std::errc{} && end == text.end() && number >= bounds.minimum &&
      number <= bounds.maximum) {
    return number;
  }
  return std::nullopt;
}

}  // namespace

void refuse_value(std::string_view text, std::string_view expected) {
  throw UsageError(fmt::format("expected {}, not '{}'", expected, text));
}

int parse_integer(std::string_view text, Bounds<int> bounds) {
  if (const std::optional<int> number = read_within(text, bounds)) {
    return *number;
  }
  refuse_value(text, fmt::format("a whole number from {} to {}", bounds.minimum, bounds.maximum));
}

double parse_number(std::string_view text, Bounds<double> bounds) {
  if (const std::optional<double> number = read_within(text, bounds)) {
    return *number;
  }
  refuse_value(text, fmt::format("a number from {} to {}", bounds.minimum, bounds.maximum));
}

std::filesystem::path parse_path(std::string_view text) {
  if (text.empty() || text.find('\0') != std::string_view::npos) {
    throw UsageError("expected a file's name");
  }
  return text;
}

std::size_t parse_choice(std::string_view text, const std::vector<std::string>& words) {
  const auto found = std::ranges::find(words, british(text));
  if (found == words.end()) {
    throw UsageError(fmt::format("expected one of {}, not '{}'{}", fmt::join(words, ", "), text,
                                 suggestion(text, words)));
  }
  return found - words.begin();
}

int parse_view(std::string_view text, std::string_view other_words) {
  if (text == "left" || text == "right") {
    return text == "left" ? 0 : 1;
  }
  if (const std::optional<int> number = read_within<int>(text, {0, max_views - 1})) {
    return *number;
  }
  refuse_value(text, fmt::format("left, right{}{} or a view's number",
                                 other_words.empty() ? "" : ", ", other_words));
}

double parse_time(std::string_view text) {
  constexpr double longest_field = 1e9;
  const bool has_unit = text.ends_with('s');
  const std::vector<std::string_view> fields =
      split(text.substr(0, text.size() - (has_unit ? 1 : 0)), ':');
  bool valid = has_unit ? fields.size() == 1 : fields.size() == 2 || fields.size() == 3;
  double seconds = 0;
  for (std::size_t f = 0; valid && f < fields.size(); ++f) {
    const std::optional<double> field = read_within<double>(fields[f], {0, longest_field});
    valid = field && (f == 0 || *field < 60);
    seconds = seconds * 60 + field.value_or(0);
  }
  if (!valid) {
    refuse_value(text, "a time such as 2.5s or 1:30");
  }
  return seconds;
}

std::string view_word(int view) {
  return view == 0 ? "left" : view == 1 ? "right" : std::to_string(view);
}

std::vector<std::string_view> parse_parts(std::string_view text, char separator, std::size_t count,
                                          std::string_view expected) {
  std::vector<std::string_view> parts = split(text, separator);
  if (parts.size() != count) {
    refuse_value(text, expected);
  }
  return parts;
}

}  // namespace stereofuse
