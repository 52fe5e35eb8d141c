#include "calibration/lut/tidy_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "core/error.hpp"
#include "core/text/spreadsheet.hpp"

namespace stereofuse {
namespace {

constexpr std::string_view gaps = " \t\n<>";

void blank_encoding(std::string& text) {
  const std::string_view declaration = std::string_view(text).substr(0, text.find("?>"));
  const std::size_t start = declaration.find("encoding");
  if (!text.starts_with("<?xml") || start == std::string::npos) {
    return;
  }
  const std::size_t open = declaration.find_first_of("\"'", start);
  const std::size_t close =
      open == std::string::npos ? open : declaration.find(declaration[open], open + 1);
  if (close != std::string::npos) {
    text.replace(start, close + 1 - start, close + 1 - start, ' ');
  }
}

bool is_nan(std::string_view word) {
  if (word.starts_with('-')) {
    word.remove_prefix(1);
  }
  return word == "nan" || word == "NaN" || word == "NAN";
}

/// Whether the rest of the line, or of the XML element, around `at` holds only numbers.
bool is_among_numbers(std::string_view text, std::size_t at) {
  text.remove_prefix(text.find_last_of("\n>", at) + 1);
  text = text.substr(0, text.find_first_of("\n<"));
  return text.find_first_not_of(" \t0123456789+-.,eEnNaA") == std::string::npos;
}

}  // namespace

std::string tidy_lut_text(std::string text, const std::filesystem::path& name) {
  blank_encoding(text);
  // Such a table has an entry for every half-precision number, those that are NaN included.
  const bool may_hold_nan = text.find("halfDomain") != std::string::npos;
  bool in_tag = false;
  int line = 1;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(gaps, start), text.size());
    const std::string_view word = std::string_view(text).substr(start, end - start);
    if (!may_hold_nan && !in_tag && is_nan(word) && is_among_numbers(text, start)) {
      throw FileError(name,
                      fmt::format("line {}: found '{}', expected a finite number", line, word));
    }
    const std::size_t comma = word.find(',');
    if (!in_tag && comma != std::string::npos && comma + 1 < word.size() && number_in(word)) {
      text[start + comma] = '.';
    }
    const char gap = text[end];
    line += gap == '\n' ? 1 : 0;
    in_tag = gap == '<' || (in_tag && gap != '>' && gap != '\n');
    start = end + 1;
  }
  return text;
}

}  // namespace stereofuse
