#pragma once

#include "batch/finding/pairing.hpp"
#include "batch/finding/twin_folders.hpp"

namespace stereofuse {

enum class Reach { same_folder, anywhere };

/// Pairs clips whose names differ only by an eye's mark.
void pair_by_marks(Pairing& pairing, Reach radius);

/// The clips that have one name in both folders, extensions and letter case aside.
std::vector<ClipPair> namesakes(const Pairing& pairing, const TwinFolders& twins);

/// Cameras count their takes, and one stray take puts two counters out of step. True where `pairs`
/// have such names, and either leave videos over or differ in their ratios of size.
bool counters_may_differ(const Pairing& pairing, const TwinFolders& twins,
                         std::span<const ClipPair> pairs);

}  // namespace stereofuse
