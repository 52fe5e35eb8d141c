#include "calibration/lut/tidy_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "core/error.hpp"
#include "core/spreadsheet.hpp"

namespace stereofuse {
namespace {

constexpr std::string_view gaps = " \t\n<>\"";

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

}  // namespace

std::string tidy_lut_text(std::string text, const std::filesystem::path& name) {
  blank_encoding(text);
  // Such a table has an entry for every half-precision number, those that are NaN included.
  const bool may_hold_nan = text.find("halfDomain") != std::string::npos;
  bool in_comment = false;
  int line = 1;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(gaps, start), text.size());
    const std::string_view word = std::string_view(text).substr(start, end - start);
    in_comment = in_comment || word.starts_with('#');
    if (!in_comment && !may_hold_nan && is_nan(word)) {
      throw FileError(name,
                      fmt::format("line {}: found '{}', expected a finite number", line, word));
    }
    const std::size_t comma = word.find(',');
    if (comma != std::string::npos && comma > 0 && comma + 1 < word.size() && number_in(word)) {
      text[start + comma] = '.';
    }
    if (end < text.size() && text[end] == '\n') {
      ++line;
      in_comment = false;
    }
    start = end + 1;
  }
  return text;
}

}  // namespace stereofuse
