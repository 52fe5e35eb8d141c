#pragma once

#include "calibration/balance/white_balance.hpp"
#include "calibration/demosaic/demosaic.hpp"
#include "calibration/raw/highlights.hpp"

namespace stereofuse {

/// How a RAW file is developed, in any job.
struct RawOptions {
  WhiteBalance white_balance;
  DemosaicMethod demosaic = DemosaicMethod::residual;
  Highlights highlights = Highlights::clip;
  bool denoise_chroma = false;
  bool baseline_exposure = false;  ///< Brightens a DNG by as much as it asks for.
};

class Flags;
void declare_flags(Flags& flags, RawOptions& options);

}  // namespace stereofuse
