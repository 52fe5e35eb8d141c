#include "core/text/spelling.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace stereofuse {
namespace {

/// Levenshtein's distance, blind to the case of `typed`.
std::size_t edit_distance(std::string_view typed, std::string_view known) {
  std::vector<std::size_t> row(known.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : typed) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 0; k < known.size(); ++k) {
      const std::size_t replaced = diagonal + (std::tolower(letter) == known[k] ? 0 : 1);
      diagonal = row[k + 1];
      row[k + 1] = std::min({replaced, row[k] + 1, row[k + 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string british(std::string_view word) {
  std::string spelled(word);
  if (const auto at = spelled.find("color"); at != std::string::npos) {
    spelled.insert(at + 4, "u");
  }
  return spelled;
}

std::string suggestion(std::string_view typed, const std::vector<std::string>& known) {
  // Two edits cover a pair of swapped letters; a long word may have more.
  std::size_t minimum = std::max<std::size_t>(2, typed.size() / 3) + 1;
  std::string nearest;
  for (const std::string& word : known) {
    const bool cut_short = typed.size() >= 3 && word.starts_with(typed);
    const std::size_t distance = cut_short ? 1 : edit_distance(typed, word);
    if (distance < minimum && distance < word.size()) {
      minimum = distance;
      nearest = word;
    }
  }
  return nearest.empty() ? "" : "; did you mean " + nearest + "?";
}

}  // namespace stereofuse
