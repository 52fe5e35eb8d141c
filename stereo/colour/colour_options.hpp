#pragma once

#include "calibration/match_method.hpp"

namespace stereofuse {

/// The look that all views are brought to.
struct Reference {
  int view = 0;           ///< Gives the video its size, rate and audio, and as a rule its colours.
  bool midpoint = false;  ///< Both views of a pair move halfway instead.
};

struct ColourOptions {
  MatchMethod method = MatchMethod::automatic;
  Reference reference;
  int clusters = 6;      ///< For the kmeans method.
  double smoothing = 4;  ///< Seconds of footage that one estimate of the rig draws on.

  void check(int view_count) const;
};

class Flags;
void declare_flags(Flags& flags, ColourOptions& options);

}  // namespace stereofuse
