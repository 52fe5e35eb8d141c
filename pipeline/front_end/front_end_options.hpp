#pragma once

#include <filesystem>
#include <vector>

#include "calibration/balance/white_balance.hpp"

namespace stereofuse {

/// What is done to each view by itself before a job sees it.
struct FrontEndOptions {
  WhiteBalance white_balance;
  /// Camera profiles: none, one for all views, or one for each.
  std::vector<std::filesystem::path> profiles;
};

}  // namespace stereofuse
