#pragma once

#include "calibration/match_method.hpp"

namespace stereofuse {

struct FrameColours;

struct ColourOptions {
  using Record = FrameColours;

  MatchMethod method = MatchMethod::automatic;
  int clusters = 6;  ///< For the kmeans method.
  /// Changes of gain from frame to frame up to about this are smoothed away, however sure they are.
  float gain_jitter = 0;
};

class Flags;
void declare_flags(Flags& flags, ColourOptions& options);

}  // namespace stereofuse
