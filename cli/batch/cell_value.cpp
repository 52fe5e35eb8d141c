#include "cli/batch/cell_value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "batch/job_flags.hpp"
#include "core/text/name_order.hpp"
#include "core/text/spreadsheet.hpp"

namespace stereofuse::cli {
namespace {

// With the words that spreadsheets write in German, French, Spanish, Italian and Dutch.
constexpr auto yes = std::to_array<std::string_view>(
    {"yes", "y", "x", "1", "on", "wahr", "vrai", "verdadero", "vero", "waar"});
constexpr auto no =
    std::to_array<std::string_view>({"no", "n", "0", "off", "falsch", "faux", "falso", "onwaar"});

bool accepts(const Flag& flag, const std::string& value) {
  try {
    flag.take(value);
    return true;
  } catch (const UsageError&) {
    return false;
  }
}

std::string truth_in(const std::string& word) {
  if (std::ranges::count(yes, word) > 0) {
    return "true";
  }
  return std::ranges::count(no, word) > 0 ? "false" : word;
}

/// "12,50" as "12.5", and "2,5s" as "2.5s".
std::string with_decimal_point(std::string cell) {
  const std::size_t mark = cell.find_first_of(".,");
  // 1,000 may be a thousand, so it must not become the whole number 1.
  const bool may_be_grouped = mark != std::string::npos && cell.size() - mark == 4;
  if (const std::optional<double> number = number_in(cell);
      number && (!may_be_grouped || *number != std::round(*number))) {
    return fmt::format("{}", *number);
  }
  if (mark != std::string::npos && mark == cell.find_last_of(".,")) {
    cell[mark] = '.';
  }
  return cell;
}

}  // namespace

std::string value_in_cell(const std::string& cell, const Flag& flag, const std::string& location,
                          const JobControl& control) {
  if (option_for(flag, cell).role != Flag::Role::setting) {
    return cell;
  }
  if (flag.kind == Flag::Kind::toggle) {
    return truth_in(lower_case(cell));
  }
  const std::string plain = lower_case(cell);
  std::string decimal = with_decimal_point(plain);
  if (!accepts(flag, decimal)) {
    return accepts(flag, plain) ? plain : cell;
  }
  if (plain.find(',') == std::string::npos || decimal == plain || !accepts(flag, plain)) {
    return decimal;
  }
  // Nobody gives tenths of a kelvin, so 5600,10 is a temperature and a tint.
  const bool is_pair = number_in(plain).value_or(0) >= 1000;
  if (!is_pair) {
    control.warn(fmt::format("{}: {} {} is read as {}; for two numbers, give one a decimal point",
                             location, flag.name, cell, decimal));
  }
  return is_pair ? plain : decimal;
}

}  // namespace stereofuse::cli
