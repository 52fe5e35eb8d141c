#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "calibration/chart/reference_chart.hpp"
#include "core/fields/enum_names.hpp"

namespace stereofuse {

/// The white that a table's values are relative to.
enum class TableWhite {
  d50,
  d65,
  brightest,  ///< The table's own brightest patch, as for a display measured in cd/m².
};

constexpr auto enum_names(TableWhite /*unused*/) {
  using enum TableWhite;
  return std::to_array<EnumName<TableWhite>>(
      {{d50, "d50"}, {d65, "d65"}, {brightest, "brightest"}});
}

/// Reads measured Lab or XYZ for a chart of `grid` patches from decoded CSV, TSV or CGATS text.
/// Without `white` it is the one that the table names, or else D50. Throws a `FileError` for `name`
/// where the table does not fit the grid or could be read in two ways.
ReferenceChart parse_reference_table(std::string_view text, const std::filesystem::path& name,
                                     Size grid, std::optional<TableWhite> white);

}  // namespace stereofuse
