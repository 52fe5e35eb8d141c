#include "calibration/lut/table_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "calibration/lut/lut_tables.hpp"
#include "core/error.hpp"
#include "core/files/text_file.hpp"
#include "core/text/phrases.hpp"
#include "core/text/spreadsheet.hpp"

namespace stereofuse {
namespace {

bool is_control(char letter) {
  return static_cast<unsigned char>(letter) < ' ' || letter == '\x7F';
}

bool is_gap(char letter) {
  return letter == ' ' || letter == ';' || is_control(letter);
}

/// The start of UTF-8 `text`, cut between characters.
std::string_view at_most(std::string_view text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && (text[bytes] & 0xC0) == 0x80) {
    --bytes;
  }
  return text.substr(0, bytes);
}

}  // namespace

TableLines::TableLines(std::string_view text, std::filesystem::path name)
    : name_(std::move(name)), unread_(text) {}

bool TableLines::next() {
  while (!unread_.empty()) {
    const std::string_view line = unread_.substr(0, unread_.find('\n'));
    unread_.remove_prefix(std::min(line.size() + 1, unread_.size()));
    ++lines_read_;
    split(line.substr(0, line.find('#')));
    if (!words_.empty()) {
      line_ = line;
      line_number_ = lines_read_;
      return true;
    }
  }
  return false;
}

void TableLines::split(std::string_view line) {
  words_.clear();
  while (!line.empty()) {
    std::string_view word(line.begin(), std::ranges::find_if(line, is_gap));
    line.remove_prefix(std::min(word.size() + 1, line.size()));
    if (word.ends_with(',')) {
      word.remove_suffix(1);
    }
    // A number holds one decimal comma at most, so more of them part a list.
    const bool is_list = std::ranges::count(word, ',') > 1;
    while (!word.empty()) {
      words_.push_back(word.substr(0, is_list ? word.find(',') : word.size()));
      word.remove_prefix(std::min(words_.back().size() + 1, word.size()));
    }
  }
}

std::string TableLines::keyword() const {
  if (words_.front().find_first_of("0123456789+-.,") == 0) {
    return {};
  }
  std::string word(words_.front());
  for (char& letter : word) {
    letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  }
  return word.starts_with("NAN") || word == "INF" || word == "INFINITY" ? "" : word;
}

std::string_view TableLines::rest() const {
  return {words_.front().end(), line_.end()};
}

void TableLines::expect_numbers(std::size_t count, std::size_t skipped) const {
  if (const std::size_t found = words_.size() - skipped; found != count) {
    fail(fmt::format("found {}, expected {}", counted(found, "value"), count));
  }
}

float TableLines::number(std::size_t word) const {
  const std::optional<double> value = number_in(words_[word]);
  if (!value || std::abs(*value) > max_lut_value) {
    fail_at_word(word, "a finite number");
  }
  return static_cast<float>(*value);
}

int TableLines::whole_number(std::size_t word, int minimum, int maximum) const {
  const std::optional<double> value = number_in(words_[word]);
  if (!value || *value != std::floor(*value) || *value < minimum || *value > maximum) {
    fail_at_word(word, fmt::format("a whole number from {} to {}", minimum, maximum));
  }
  return static_cast<int>(*value);
}

Rgb TableLines::colour(std::size_t skipped) const {
  expect_numbers(3, skipped);
  return {number(skipped), number(skipped + 1), number(skipped + 2)};
}

void TableLines::fail(const std::string& cause) const {
  throw FileError(name_, fmt::format("line {}: {}", line_number_, cause));
}

void TableLines::fail_at_word(std::size_t word, std::string_view expected) const {
  fail(fmt::format("found '{}', expected {}", at_most(words_[word], 40), expected));
}

std::string plain_title(std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(line, is_control, ' ');
  std::ranges::replace(line, '"', '\'');
  // FFmpeg reads a line in pieces of 511 bytes, and would take the second for a line of its own.
  line = std::string(at_most(utf8_or_windows_1252(line), 200));
  line.erase(line.find_last_not_of(' ') + 1);
  return line.erase(0, line.find_first_not_of(' '));
}

}  // namespace stereofuse
