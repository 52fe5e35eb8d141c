// Each line is a column and a row, from 0, and perhaps the time of death that dcraw's lists have,
// which is ignored. Spaces, tabs, commas or semicolons part them, and # begins a comment. The first
// line may name the fields, as "x y" or "column row".

#include "pipeline/develop/dead_pixel_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <iterator>
#include <optional>
#include <sstream>
#include <string>

#include "core/error.hpp"
#include "core/text_file.hpp"

namespace stereofuse {
namespace {

std::vector<std::string> fields_of(std::string line) {
  line.erase(std::min(line.find('#'), line.size()));
  std::ranges::transform(line, line.begin(), [](unsigned char letter) {
    return letter == ',' || letter == ';' || letter == '"' ? ' ' : std::tolower(letter);
  });
  std::istringstream words(line);
  return {std::istream_iterator<std::string>(words), {}};
}

bool is_header(const std::vector<std::string>& fields) {
  return fields.size() > 1 && ((fields[0] == "x" && fields[1] == "y") ||
                               (fields[0].starts_with("col") && fields[1] == "row"));
}

std::optional<int> whole_number(const std::string& text) {
  int number = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
  return fault == std::errc{} && end == text.data() + text.size() ? std::optional(number)
                                                                  : std::nullopt;
}

}  // namespace

std::vector<SensorSite> read_dead_pixel_list(const std::filesystem::path& file, Size sensor) {
  constexpr std::size_t most_bytes = 16 << 20;
  std::istringstream lines(read_text_file(file, most_bytes));
  std::vector<SensorSite> sites;
  std::string line;
  for (int number = 1; std::getline(lines, line); ++number) {
    const std::vector<std::string> fields = fields_of(line);
    if (fields.empty() || (sites.empty() && is_header(fields))) {
      continue;
    }
    const auto fault = [&](const std::string& cause) {
      return FileError(fmt::format("{}, line {}", file.string(), number), cause);
    };
    const std::optional<int> x = whole_number(fields[0]);
    const std::optional<int> y =
        fields.size() == 2 || fields.size() == 3 ? whole_number(fields[1]) : std::nullopt;
    if (!x || !y) {
      throw fault("expected a pixel's column and row as whole numbers, such as 962 91");
    }
    if (*x < 0 || *y < 0 || *x >= sensor.width || *y >= sensor.height) {
      throw fault(fmt::format("column {}, row {} is outside the sensor's {}x{} pixels", *x, *y,
                              sensor.width, sensor.height));
    }
    sites.push_back({*x, *y});
  }
  return sites;
}

}  // namespace stereofuse
