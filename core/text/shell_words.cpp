#include "core/text/shell_words.hpp"

#include <fmt/format.h>

#include "core/text/printable_text.hpp"

namespace stereofuse {
namespace {

bool needs_no_quotes(const std::string& word) {
  return !word.empty() && !word.starts_with('=') &&
         word.find_first_not_of(
             "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%") ==
             std::string::npos;
}

std::string in_single_quotes(const std::string& word) {
  std::string text = "'";
  for (const char letter : word) {
    text += letter == '\'' ? R"('\'')" : std::string(1, letter);
  }
  return text + "'";
}

std::string with_escapes(const std::string& word) {
  std::string text = "$'";
  for (const char letter : word) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool is_plain = byte >= ' ' && byte <= '~' && letter != '\'' && letter != '\\';
    text += is_plain ? std::string(1, letter) : fmt::format("\\{:03o}", byte);
  }
  return text + "'";
}

std::string shell_word(const std::string& word) {
  if (needs_no_quotes(word)) {
    return word;
  }
  const bool can_be_pasted =
      printable_text(word) == word && word.find_first_of("\t\n") == std::string::npos;
  return can_be_pasted ? in_single_quotes(word) : with_escapes(word);
}

}  // namespace

std::string shell_command(std::span<const std::string> words) {
  std::string line;
  for (const std::string& word : words) {
    line.append(line.empty() ? "" : " ").append(shell_word(word));
  }
  return line;
}

}  // namespace stereofuse
