#include "core/text/name_order.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace stereofuse {
namespace {

/// Pads each run of digits to one width, so that text order is number order.
std::string sort_key(const std::string& name) {
  constexpr std::size_t width = 24;
  std::string key;
  for (std::size_t at = 0; at < name.size();) {
    const std::size_t digits = std::strspn(name.c_str() + at, "0123456789");
    const std::size_t length = std::max<std::size_t>(digits, 1);
    key.append(digits > 0 && digits < width ? width - digits : 0, '0').append(name, at, length);
    at += length;
  }
  return key;
}

}  // namespace

std::string lower_case(std::string text) {
  for (char& letter : text) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return text;
}

void sort_by_numbers(std::vector<std::filesystem::path>& names) {
  std::vector<std::pair<std::string, std::string>> keyed(names.size());
  std::ranges::transform(names, keyed.begin(), [](const std::filesystem::path& name) {
    return std::pair(sort_key(name.native()), name.native());
  });
  std::ranges::sort(keyed);
  std::ranges::transform(keyed, names.begin(), [](const auto& entry) { return entry.second; });
}

}  // namespace stereofuse
