#pragma once

#include "batch/finding/pairing.hpp"

namespace stereofuse {

struct ScoredPair {
  ClipPair pair;
  double score = 0;
};

/// Settles each pair that beats all others with one of its clips by the factor `margin`. Clips that
/// tie stay free, or with `ends_ties` are left in doubt.
void settle_best(Pairing& pairing, std::vector<ScoredPair> scored, double margin, bool ends_ties);

}  // namespace stereofuse
