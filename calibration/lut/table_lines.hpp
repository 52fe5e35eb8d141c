#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/colour/rgb.hpp"

namespace stereofuse {

/// Walks over the lines of a table's decoded text, leaving out empty ones and `#` comments.
/// Every failure is a `FileError` with the line.
class TableLines {
 public:
  TableLines(std::string_view text, std::filesystem::path name);

  /// False at the end, where the last line with words stays the one that errors speak of.
  bool next();

  /// Parted by spaces, tabs, semicolons, or commas that cannot be decimal ones. Never empty.
  [[nodiscard]] std::span<const std::string_view> words() const { return words_; }
  /// The first word in capitals, or nothing where the line starts as a number does.
  [[nodiscard]] std::string keyword() const;
  /// All that follows the first word, a comment included.
  [[nodiscard]] std::string_view rest() const;

  /// Fails unless `count` words follow the first `skipped`.
  void expect_numbers(std::size_t count, std::size_t skipped = 0) const;
  [[nodiscard]] float number(std::size_t word) const;
  [[nodiscard]] int whole_number(std::size_t word, int minimum, int maximum) const;
  /// The three numbers that end the line, after `skipped` words.
  [[nodiscard]] Rgb colour(std::size_t skipped = 0) const;

  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void fail_at_word(std::size_t word, std::string_view expected) const;

 private:
  void split(std::string_view line);

  std::filesystem::path name_;
  std::string_view unread_;
  int lines_read_ = 0;
  std::string_view line_;
  int line_number_ = 1;
  std::vector<std::string_view> words_;
};

/// `text` as one short line of UTF-8 with no double quote, which no format can take for more.
std::string plain_title(std::string_view text);

}  // namespace stereofuse
