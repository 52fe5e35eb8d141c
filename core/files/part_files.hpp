#pragma once

#include <filesystem>
#include <string_view>

// A part file is an output in the making. Its hidden name says which process on which machine owns
// it, since a folder may be shared by the nodes of a cluster.

namespace stereofuse {

/// A name that this process has not used yet, with `infix` in it.
std::filesystem::path new_part_name(std::string_view infix = {});

/// Removes the part files whose process is gone, and those of other machines that have lain
/// untouched for a month. This process must have none in the folder.
void remove_orphaned_parts(const std::filesystem::path& folder);

}  // namespace stereofuse
