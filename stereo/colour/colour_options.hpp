#pragma once

#include "calibration/match_method.hpp"

namespace stereofuse {

struct FrameColours;

struct ColourOptions {
  using Record = FrameColours;

  MatchMethod method = MatchMethod::automatic;
  int clusters = 6;  ///< For the kmeans method.
};

class Flags;
void declare_flags(Flags& flags, ColourOptions& options);

}  // namespace stereofuse
