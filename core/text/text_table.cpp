#include "core/text/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text/printable_text.hpp"

namespace stereofuse {

std::string text_table(const std::vector<TextRow>& rows, std::string_view alignment) {
  constexpr std::size_t max_width = 36;
  const auto is_right = [&](std::size_t c) { return c < alignment.size() && alignment[c] == '>'; };
  std::vector<std::size_t> widths;
  for (const TextRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t c = 0; c < row.size(); ++c) {
      if (c + 1 < row.size() || is_right(c)) {
        widths[c] = std::clamp(row[c].size(), widths[c], max_width);
      }
    }
  }
  std::string table;
  for (const TextRow& row : rows) {
    std::string line;
    for (std::size_t c = 0; c < row.size(); ++c) {
      line += fmt::format(fmt::runtime(is_right(c) ? "{:>{}}  " : "{:<{}}  "),
                          printable_text(row[c]), widths[c]);
    }
    std::ranges::replace(line, '\n', ' ');
    table += line.erase(line.find_last_not_of(' ') + 1) + '\n';
  }
  return table;
}

std::string fact_table(const std::vector<std::pair<std::string, std::string>>& facts) {
  std::vector<TextRow> rows;
  for (const auto& [label, value] : facts) {
    if (!value.empty()) {
      rows.push_back({"", fmt::format("{:8}", label), value});
    }
  }
  return text_table(rows);
}

}  // namespace stereofuse
