#pragma once

#include <filesystem>
#include <vector>

#include "batch/finding/card_scan.hpp"
#include "batch/take.hpp"
#include "core/job_control.hpp"
#include "stereo/sync/sync_options.hpp"

namespace stereofuse {

struct TakeSearch {
  std::vector<std::filesystem::path> roots;
  BatchJob job = BatchJob::match;
  bool every_file_is_a_take = false;  ///< The user says that each holds both eyes, or is a mosaic.
  bool joins_chapters = true;
  bool trusts_names = false;      ///< Pairs equal counter names unseen.
  bool looks_may_differ = false;  ///< One view is mirrored, or by another kind of sensor.
  /// Seconds by which two cameras may have been started apart.
  double sync_range = SyncOptions::usual_range;
  Exclusion is_excluded = [](const std::filesystem::path&) { return false; };
};

/// The takes in some folders, in order of their left views, and what is in none. Their names are
/// only wishes, which may be empty or equal.
Shoot find_takes(const TakeSearch& search, const JobControl& control);

/// A take of sources that the user has named. One that cannot be found is left for the job to tell.
Take take_of(std::vector<std::filesystem::path> sources);

}  // namespace stereofuse
