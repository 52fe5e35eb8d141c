#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace stereofuse {

/// Changes ASCII letters only, whatever the locale.
std::string lower_case(std::string text);

/// Sorts names with the numbers in them in order: 9 before 10.
void sort_by_numbers(std::vector<std::filesystem::path>& names);

}  // namespace stereofuse
