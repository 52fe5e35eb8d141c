#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/text/text_table.hpp"
#include "pipeline/jobs/compare/compare.hpp"

namespace stereofuse {
namespace {

/// A row for each figure, and a column for each field that holds figures.
std::vector<TextRow> metric_rows(const CompareResult& result, int decimals) {
  std::vector<TextRow> rows{{"metric"}};
  const auto add_column = [&](const char* heading, const auto& figures) {
    if constexpr (requires { figures.overall(); } || requires { figures.psnr(); }) {
      rows[0].emplace_back(heading);
      std::size_t row = 0;
      const auto add_cell = [&](const char* name, double value) {
        (++row < rows.size() ? rows[row] : rows.emplace_back(TextRow{name}))
            .push_back(fmt::format("{:.{}f}", value, decimals));
      };
      figures.fields(add_cell, figures);
    }
  };
  CompareResult::fields(add_column, result);
  return rows;
}

}  // namespace

std::string answer_of(const CompareResult& result) {
  return text_table(metric_rows(result, 4), "<>>>>");
}

std::string csv_of(const CompareResult& result) {
  std::string table;
  for (TextRow& row : metric_rows(result, 6)) {
    row.resize(2 + result.metrics.channels.size());
    table += fmt::format("{}\n", fmt::join(row, ","));
  }
  return table;
}

}  // namespace stereofuse
