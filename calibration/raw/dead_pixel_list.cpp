// Each line is a column and a row, from 0, and perhaps the time of death that dcraw's lists have,
// which is ignored. Spaces, tabs, commas or semicolons part them, and # begins a comment. The first
// line may name the fields, as "x y" or "column row", in either order.

#include "calibration/raw/dead_pixel_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <iterator>
#include <optional>
#include <sstream>
#include <string>

#include "core/error.hpp"
#include "core/files/text_file.hpp"

namespace stereofuse {
namespace {

std::vector<std::string> fields_of(std::string line) {
  // A spreadsheet's error, such as #REF!, is no comment.
  const std::string first_cell = line.substr(0, line.find_first_of(",;\t "));
  if (!first_cell.ends_with('!') && first_cell != "#N/A") {
    line.erase(std::min(line.find('#'), line.size()));
  }
  std::ranges::transform(line, line.begin(), [](unsigned char letter) {
    return letter == ',' || letter == ';' || letter == '"' ? ' ' : std::tolower(letter);
  });
  std::istringstream words(line);
  return {std::istream_iterator<std::string>(words), {}};
}

/// Which of the first two fields a header calls the column; nothing if this is no header.
std::optional<int> column_field(const std::vector<std::string>& fields) {
  for (int field = 0; field < 2 && fields.size() > 1; ++field) {
    const std::string& other = fields[1 - field];
    if ((fields[field] == "x" && other == "y") ||
        (fields[field].starts_with("col") && other == "row")) {
      return field;
    }
  }
  return std::nullopt;
}

std::optional<int> whole_number(const std::string& text) {
  double number = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool is_whole = fault == std::errc{} && end == text.data() + text.size() &&
                        std::abs(number) < 1e9 && number == std::floor(number);
  return is_whole ? std::optional(static_cast<int>(number)) : std::nullopt;
}

}  // namespace

std::vector<SensorSite> read_dead_pixel_list(const std::filesystem::path& file, Size sensor) {
  constexpr std::size_t max_bytes = 16 << 20;
  std::istringstream lines(read_text_file(file, max_bytes));
  std::vector<SensorSite> sites;
  std::string line;
  int x_field = 0;
  for (int number = 1; std::getline(lines, line); ++number) {
    const std::vector<std::string> fields = fields_of(line);
    if (const std::optional<int> named = column_field(fields); named && sites.empty()) {
      x_field = *named;
      continue;
    }
    if (fields.empty()) {
      continue;
    }
    const auto fault = [&](const std::string& cause) {
      return FileError(fmt::format("{}, line {}", file.string(), number), cause);
    };
    const auto coordinate = [&](int field) {
      return fields.size() == 2 || fields.size() == 3 ? whole_number(fields[field]) : std::nullopt;
    };
    const std::optional<int> x = coordinate(x_field);
    const std::optional<int> y = coordinate(1 - x_field);
    if (!x || !y) {
      throw fault("expected a pixel's column and row as whole numbers, such as 962 91");
    }
    if (*x < 0 || *y < 0 || *x >= sensor.width || *y >= sensor.height) {
      throw fault(fmt::format("column {}, row {} is outside the sensor's {}x{} pixels", *x, *y,
                              sensor.width, sensor.height));
    }
    sites.push_back({*x, *y});
  }
  if (sites.empty()) {
    throw FileError(file, "the list names no pixel");
  }
  return sites;
}

}  // namespace stereofuse
