#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stereofuse {

struct SheetRow {
  int line = 0;                    ///< Where it starts, counted from 1.
  std::vector<std::string> cells;  ///< Unquoted and trimmed; the last is never empty.
};

/// The rows of decoded text whose cells are parted by tabs, semicolons, commas or bars, whichever
/// it shows most of, or else by spaces. Empty rows are left out; titles and comments are not, so
/// the caller looks for its header. A quote that is never closed gives a `FileError` for `name`.
std::vector<SheetRow> parse_spreadsheet(std::string_view text, const std::filesystem::path& name);

/// The same where the separator is known.
std::vector<SheetRow> parse_separated_rows(std::string_view text, char separator,
                                           const std::filesystem::path& name);

/// The same where any run of spaces and tabs parts the cells.
std::vector<SheetRow> parse_spaced_rows(std::string_view text, const std::filesystem::path& name);

/// A finite number with a decimal point or comma, and no separator of thousands.
std::optional<double> number_in(std::string_view cell);

/// A heading's ASCII letters and digits in lower case, so that "Lab L*" and "LAB_L" are one.
std::string heading_key(std::string_view cell);

/// `text` as one cell of a CSV file that no spreadsheet will take for a formula.
std::string csv_text(std::string_view text);

}  // namespace stereofuse
