#include "cli/batch/manifest_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <span>

#include "cli/batch/cell_value.hpp"
#include "cli/batch/listed_take.hpp"
#include "core/text/spelling.hpp"
#include "core/text/spreadsheet.hpp"

namespace stereofuse::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view separators = "\t;,|";
constexpr std::size_t max_rows_above_header = 100;

struct Column {
  std::optional<Field> field;
  const Flag* flag = nullptr;

  [[nodiscard]] bool is_known() const { return field || flag != nullptr; }
  [[nodiscard]] bool is_source() const { return field && field->kind == Field::Kind::source; }
};

struct Table {
  SheetRow header;
  std::vector<Column> columns;
  std::vector<SheetRow> rows;
};

Column column_headed(const std::string& heading, const JobFlags& job) {
  if (heading.find_first_of(separators) != std::string::npos) {
    return {};
  }
  const std::string key = british(heading_key(heading));
  const std::vector<Flag>& flags = job.all();
  const auto found =
      std::ranges::find(flags, key, [](const Flag& flag) { return heading_key(flag.name); });
  return found == flags.end() ? Column{field_named(heading)} : Column{.flag = &*found};
}

/// The header is the row with the most known headings, by whichever separator.
Table find_table(std::string_view text, const fs::path& file, const JobFlags& job) {
  Table best;
  std::exception_ptr fault;
  for (const char separator : separators) {
    std::vector<SheetRow> rows;
    try {
      rows = parse_separated_rows(text, separator, file);
    } catch (const FileError&) {
      fault = std::current_exception();
    }
    for (std::size_t r = 0; r < std::min(rows.size(), max_rows_above_header); ++r) {
      std::vector<Column> columns(rows[r].cells.size());
      std::ranges::transform(rows[r].cells, columns.begin(),
                             [&](const std::string& cell) { return column_headed(cell, job); });
      if (std::ranges::any_of(columns, &Column::is_source) &&
          std::ranges::count_if(columns, &Column::is_known) >
              std::ranges::count_if(best.columns, &Column::is_known)) {
        best = {rows[r], columns, {rows.begin() + static_cast<std::ptrdiff_t>(r) + 1, rows.end()}};
      }
    }
  }
  if (!best.columns.empty()) {
    return best;
  }
  if (fault) {
    std::rethrow_exception(fault);
  }
  throw UsageError(file.string() + ": found no header with the columns left and right, or file");
}

std::string location_of(const SheetRow& row, const fs::path& file) {
  return fmt::format("{}, line {}", file.string(), row.line);
}

void check_headings(const Table& table, const fs::path& file, const JobFlags& job,
                    const JobControl& control) {
  std::vector<std::string> known{"left", "right", "format", "output"};
  for (const Flag& flag : job.all()) {
    known.push_back(flag.name);
  }
  const std::string location = location_of(table.header, file);
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    const std::string& heading = table.header.cells[c];
    const Flag* flag = table.columns[c].flag;
    if (flag != nullptr && !flag->takes_many() &&
        std::ranges::count(table.columns, flag, &Column::flag) > 1) {
      throw UsageError(fmt::format("{}: there are two columns for {}", location, flag->name));
    }
    if (!table.columns[c].is_known() && !heading.empty()) {
      control.warn(fmt::format("{}: the column '{}' is not read, as {} has no such flag{}",
                               location, heading, name_of(job.job()),
                               suggestion(heading_key(heading), known)));
    }
  }
}

bool is_no_take(const SheetRow& row, const Table& table) {
  return row.cells == table.header.cells ||
         (row.cells.size() == 1 && row.cells.front().starts_with("# "));
}

}  // namespace

std::vector<Take> takes_in_table(std::string_view text, const fs::path& file, const JobFlags& job,
                                 const JobControl& control) {
  const Table table = find_table(text, file, job);
  check_headings(table, file, job, control);
  std::vector<Take> takes;
  for (const SheetRow& row : table.rows) {
    if (is_no_take(row, table)) {
      continue;
    }
    const std::string location = location_of(row, file);
    if (row.cells.size() > table.columns.size()) {
      throw UsageError(fmt::format(
          "{}: has {} cells, but the header has {}; a cell that holds the separator needs quotes",
          location, row.cells.size(), table.columns.size()));
    }
    ListedTake take(file, job, location);
    for (std::size_t c = 0; c < row.cells.size(); ++c) {
      if (const std::optional<Field>& field = table.columns[c].field;
          field && !row.cells[c].empty()) {
        take.set(*field, row.cells[c]);
      }
    }
    if (!take.has_footage()) {
      control.warn(location + ": names no footage, so it is no take");
      continue;
    }
    for (std::size_t c = 0; c < row.cells.size(); ++c) {
      if (const Flag* flag = table.columns[c].flag; flag != nullptr && !row.cells[c].empty()) {
        take.add(*flag, value_in_cell(row.cells[c], *flag, location, control));
      }
    }
    takes.push_back(take.take());
  }
  return takes;
}

}  // namespace stereofuse::cli
