#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace stereofuse {

using TextRow = std::vector<std::string>;

/// Rows as printable lines, in columns two spaces apart. `alignment` has a '>' for each column that
/// is set to the right, and a '<' or nothing for the others. A row may be short. Its last cell, and
/// a very long one, stick out rather than widen their column.
std::string text_table(const std::vector<TextRow>& rows, std::string_view alignment = {});

/// An indented table of labels and values, without those whose value is empty.
std::string fact_table(const std::vector<std::pair<std::string, std::string>>& facts);

}  // namespace stereofuse
