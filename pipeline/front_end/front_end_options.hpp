#pragma once

#include "calibration/balance/white_balance.hpp"

namespace stereofuse {

/// What is done to each view by itself before a job sees it.
struct FrontEndOptions {
  WhiteBalance white_balance;
};

}  // namespace stereofuse
