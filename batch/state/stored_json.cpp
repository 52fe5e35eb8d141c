#include "batch/state/stored_json.hpp"

namespace stereofuse {

Json parse_stored_json(std::string_view text) {
  constexpr int max_depth = 16;
  // An object keeps its keys in order, and so is searched from its start for each.
  constexpr int max_keys = 256;
  std::vector<int> keys{0};  // Of each list or object that is open.
  int values = 0;
  bool is_quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    at += letter == '\\' ? 1 : 0;
    is_quoted = is_quoted != (letter == '"');
    if (is_quoted) {
      continue;
    }
    if (letter == '[' || letter == '{') {
      keys.push_back(0);
    } else if (letter == ']' || letter == '}') {
      keys.pop_back();
    }
    values += letter == ',' || letter == ']' || letter == '}' ? 1 : 0;
    if (keys.empty() || std::ssize(keys) > max_depth || values > max_state_values ||
        (letter == ':' && ++keys.back() > max_keys)) {
      return Json::value_t::discarded;
    }
  }
  return Json::parse(text, nullptr, /*allow_exceptions=*/false);
}

}  // namespace stereofuse
