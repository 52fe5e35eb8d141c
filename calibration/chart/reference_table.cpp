// A table is a header that names three columns of Lab or XYZ, then a row for each patch. Whatever
// stands above the header is a title. CGATS.17 has its header between BEGIN_DATA_FORMAT and
// END_DATA_FORMAT, and its rows between BEGIN_DATA and END_DATA.

#include "calibration/chart/reference_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>

#include "calibration/chart/chromaticity.hpp"
#include "core/error.hpp"
#include "core/text/spreadsheet.hpp"

namespace stereofuse {
namespace {

using Path = std::filesystem::path;
using Triple = std::array<float, 3>;

enum class Space { lab, xyz };

struct Columns {
  Space space = Space::lab;
  std::array<std::size_t, 3> places{};
};

struct Table {
  SheetRow header;
  std::vector<SheetRow> rows;
};

/// Instruments add the light or the unit to a heading, as in "L*(D65)" and "Y [cd/m²]".
std::vector<std::size_t> columns_named(const SheetRow& header, std::span<const std::string> keys) {
  std::vector<std::size_t> found;
  for (const std::string& key : keys) {
    for (std::size_t column = 0; column < header.cells.size(); ++column) {
      const std::string_view cell = header.cells[column];
      // "ΔL*" would otherwise pass for "L*".
      if (heading_key(cell.substr(0, cell.find_first_of("(["))) == key && !cell.starts_with("Δ") &&
          !cell.starts_with("∆")) {
        found.push_back(column);
      }
    }
  }
  return found;
}

/// Where a letter heads several columns, as B does in R, G, B, L, a, b, only a run of three counts.
std::optional<std::array<std::size_t, 3>> find_triple(const SheetRow& header,
                                                      const std::string& letters) {
  std::array<std::vector<std::size_t>, 3> found;
  for (std::size_t c = 0; c < 3; ++c) {
    const std::string letter(1, letters[c]);
    const std::string in_full = letters + letter;
    found[c] = columns_named(
        header, std::array{in_full, "cie" + in_full, "cie" + letter, letter + "star", letter});
  }
  if (std::ranges::all_of(found, [](const auto& columns) { return columns.size() == 1; })) {
    return std::array{found[0][0], found[1][0], found[2][0]};
  }
  std::vector<std::array<std::size_t, 3>> runs;
  for (const std::size_t first : found[0]) {
    if (std::ranges::count(found[1], first + 1) > 0 &&
        std::ranges::count(found[2], first + 2) > 0) {
      runs.push_back({first, first + 1, first + 2});
    }
  }
  // Beside X, Y, Z the lower-case x, y, z are chromaticities.
  if (runs.size() > 1 && letters == "xyz") {
    std::erase_if(runs, [&](const auto& run) { return header.cells[run[0]].starts_with('x'); });
  }
  return runs.size() == 1 ? std::optional(runs[0]) : std::nullopt;
}

std::optional<Columns> find_columns(const SheetRow& header, bool prefers_xyz) {
  const auto lab = find_triple(header, "lab");
  if (const auto xyz = find_triple(header, "xyz"); xyz && (prefers_xyz || !lab)) {
    return Columns{Space::xyz, *xyz};
  }
  return lab ? std::optional(Columns{Space::lab, *lab}) : std::nullopt;
}

bool is_comment(const SheetRow& row) {
  return row.cells[0].starts_with('#');
}

Table cgats_table(std::string_view text, const Path& name) {
  enum class Part { keywords, header, rows };
  Table table;
  Part part = Part::keywords;
  for (SheetRow& row : parse_spaced_rows(text, name)) {
    const std::string& word = row.cells[0];
    if (word == "END_DATA") {
      return table;
    }
    if (word == "BEGIN_DATA_FORMAT" || word == "BEGIN_DATA") {
      part = word == "BEGIN_DATA" ? Part::rows : Part::header;
      table.header.line = row.line;
    } else if (word == "END_DATA_FORMAT") {
      part = Part::keywords;
    } else if (part == Part::header && !is_comment(row)) {
      table.header.cells.insert(table.header.cells.end(), row.cells.begin(), row.cells.end());
    } else if (part == Part::rows && !is_comment(row)) {
      table.rows.push_back(std::move(row));
    }
  }
  throw FileError(name, "the table has no END_DATA; was it cut off?");
}

Table sheet_table(std::string_view text, const Path& name) {
  Table table;
  for (SheetRow& row : parse_spreadsheet(text, name)) {
    if (table.header.cells.empty()) {
      table.header = find_columns(row, false) ? std::move(row) : SheetRow{};
    } else if (row.cells.size() > 1 || !is_comment(row)) {
      table.rows.push_back(std::move(row));
    }
  }
  const auto is_number = [](const std::string& cell) { return number_in(cell).has_value(); };
  if (table.rows.size() > 1 && std::ranges::none_of(table.rows[0].cells, is_number) &&
      std::ranges::any_of(table.rows[1].cells, is_number)) {
    table.rows.erase(table.rows.begin());  // Units.
  }
  return table;
}

Triple values_in(const SheetRow& row, const SheetRow& header, const Columns& columns,
                 const Path& name) {
  if (row.cells.size() > header.cells.size() && !row.cells[header.cells.size()].starts_with('#')) {
    throw FileError(name, fmt::format("line {} has {} cells, but the header has {}", row.line,
                                      row.cells.size(), header.cells.size()));
  }
  constexpr std::array<std::pair<int, int>, 3> lab_bounds{{{0, 110}, {-200, 200}, {-200, 200}}};
  Triple values{};
  for (std::size_t c = 0; c < 3; ++c) {
    const std::size_t column = columns.places[c];
    const std::string cell = column < row.cells.size() ? row.cells[column] : "";
    const auto [minimum, maximum] =
        columns.space == Space::lab ? lab_bounds[c] : std::pair(-1, 100'000);
    const std::optional<double> number = number_in(cell);
    if (!number || *number < minimum || *number > maximum) {
      throw FileError(
          name,
          fmt::format("line {} has '{}' for {}, where a number from {} to {} belongs", row.line,
                      cell.substr(0, cell.find('\n')), header.cells[column], minimum, maximum));
    }
    values[c] = static_cast<float>(*number);
  }
  return values;
}

/// A patch's place in reading order by its label: a number from 1, or a letter and a number.
std::optional<int> place_by_label(const std::string& label, Size grid, bool letter_is_column) {
  const std::string key = heading_key(label);
  const bool has_letter = !key.empty() && key[0] >= 'a';
  const std::optional<double> number = number_in(has_letter ? key.substr(1) : label);
  if (!number || *number < 1 || *number > static_cast<double>(grid.area())) {
    return std::nullopt;
  }
  const int count = static_cast<int>(*number) - 1;
  if (!has_letter) {
    return count;
  }
  const int x = letter_is_column ? key[0] - 'a' : count;
  const int y = letter_is_column ? count : key[0] - 'a';
  return x < grid.width && y < grid.height ? std::optional(y * grid.width + x) : std::nullopt;
}

/// Nothing unless the column gives each row a place of its own.
std::optional<std::vector<SheetRow>> sorted_by_label(const Table& table, std::size_t column,
                                                     Size grid, bool letter_is_column) {
  std::vector<SheetRow> sorted(table.rows.size());
  for (const SheetRow& row : table.rows) {
    const std::optional<int> location =
        column < row.cells.size() ? place_by_label(row.cells[column], grid, letter_is_column)
                                  : std::nullopt;
    if (!location || !sorted[*location].cells.empty()) {
      return std::nullopt;
    }
    sorted[*location] = row;
  }
  return sorted;
}

/// Makers list some charts column by column, and users sort their sheets. Labels such as B3 go
/// before serial numbers, which may only count the lines.
std::vector<SheetRow> in_reading_order(const Table& table, std::span<const std::size_t> labels,
                                       Size grid) {
  const std::vector<std::string>& first = table.rows[0].cells;
  for (const bool is_serial : {false, true}) {
    for (const std::size_t column : labels) {
      if (column >= first.size() || number_in(first[column]).has_value() != is_serial) {
        continue;
      }
      for (const bool letter_is_column : {false, true}) {
        if (auto sorted = sorted_by_label(table, column, grid, letter_is_column)) {
          return std::move(*sorted);
        }
      }
    }
  }
  return table.rows;
}

/// By the title, keywords and headings.
std::optional<TableWhite> named_white(std::string_view text, int first_row_line) {
  std::size_t end = 0;
  for (int line = 1; line < first_row_line; ++line) {
    end = text.find('\n', end) + 1;
  }
  const auto names = [head = text.substr(0, end)](std::string_view upper, std::string_view lower) {
    return head.find(upper) != std::string_view::npos || head.find(lower) != std::string_view::npos;
  };
  if (names("D50", "d50") == names("D65", "d65")) {
    return std::nullopt;
  }
  return names("D50", "d50") ? TableWhite::d50 : TableWhite::d65;
}

/// In the table's own units, where a perfect white has a Y of 1 or of 100.
Xyz white_of(std::span<const Xyz> colours, std::optional<TableWhite> white, const Path& name) {
  if (std::ranges::all_of(colours, [](Xyz c) { return std::abs(c.x + c.y + c.z - 1) < 0.01F; })) {
    throw FileError(name, "x, y and z are chromaticities, which lack the brightness; give X, Y, Z");
  }
  const Xyz top = std::ranges::max(colours, {}, &Xyz::y);
  const auto distance = [&](Xyz other) {
    return squared_length(chromaticity(top) - chromaticity(other));
  };
  if (white == TableWhite::brightest) {
    if (top.y < 0.01F || distance(d65_white) > 0.02F) {
      throw FileError(name, "its brightest patch is not white");
    }
    return top;
  }
  if (top.y > 110) {
    throw FileError(name, fmt::format("Y reaches {:g}, where white has 100; for a display's cd/m², "
                                      "give `reference-white` brightest",
                                      top.y));
  }
  if (!white && distance(d65_white) < distance(d50_white)) {
    throw FileError(name,
                    "its brightest patch looks too blue for D50; say what its white is with "
                    "`reference-white` d50, d65 or brightest");
  }
  const Xyz unit = white == TableWhite::d65 ? d65_white : d50_white;
  const float scale = top.y > 1.1F ? 100 : 1;
  return {unit.x * scale, scale, unit.z * scale};
}

}  // namespace

ReferenceChart parse_reference_table(std::string_view text, const Path& name, Size grid,
                                     std::optional<TableWhite> white) {
  const bool is_cgats = text.find("BEGIN_DATA_FORMAT") != std::string_view::npos;
  const Table table = is_cgats ? cgats_table(text, name) : sheet_table(text, name);
  const std::optional<Columns> columns = find_columns(table.header, white == TableWhite::brightest);
  if (!columns) {
    throw FileError(name, "found no header with one set of columns L, a, b or X, Y, Z");
  }
  if (std::ssize(table.rows) != grid.area()) {
    throw FileError(name, fmt::format("found {} rows, but a chart of {}x{} patches needs {}",
                                      table.rows.size(), grid.width, grid.height, grid.area()));
  }
  const std::vector<std::size_t> labels = columns_named(
      table.header,
      std::to_array<std::string>({"name", "samplename", "patchname", "colorname", "colourname",
                                  "patch", "sample", "label", "sampleloc", "sampleid", "patchid",
                                  "id", "no", "number", "index"}));
  white = white ? white : named_white(text, table.rows[0].line);
  const Xyz lab_white = white == TableWhite::d65 ? d65_white : d50_white;

  ReferenceChart chart;
  std::vector<Xyz> colours;
  for (const SheetRow& row : in_reading_order(table, labels, grid)) {
    const auto [first, second, third] = values_in(row, table.header, *columns, name);
    colours.push_back(columns->space == Space::lab ? xyz_from_lab({first, second, third}, lab_white)
                                                   : Xyz{first, second, third});
    const bool is_named =
        !labels.empty() && labels[0] < row.cells.size() && !row.cells[labels[0]].empty();
    chart.push_back({is_named ? row.cells[labels[0]] : std::to_string(colours.size())});
  }
  const Xyz table_white = columns->space == Space::lab && white != TableWhite::brightest
                              ? lab_white
                              : white_of(colours, white, name);
  for (std::size_t i = 0; i < chart.size(); ++i) {
    chart[i].linear = linear_from_xyz(colours[i], table_white);
  }
  return chart;
}

}  // namespace stereofuse
