#include "batch/finding/best_pairs.hpp"

#include <algorithm>

namespace stereofuse {

void settle_best(Pairing& pairing, std::vector<ScoredPair> scored, double margin, bool ends_ties) {
  std::ranges::stable_sort(scored, std::greater(), &ScoredPair::score);
  std::map<std::size_t, std::vector<const ScoredPair*>> by_clip;
  for (const ScoredPair& entry : scored) {
    by_clip[entry.pair.left].push_back(&entry);
    by_clip[entry.pair.right].push_back(&entry);
  }
  for (const ScoredPair& entry : scored) {
    std::vector<ClipPair> tied{entry.pair};
    for (const std::size_t clip : {entry.pair.left, entry.pair.right}) {
      for (const ScoredPair* rival : by_clip[clip]) {
        if (rival != &entry && pairing.is_free(rival->pair) &&
            margin * rival->score > entry.score) {
          tied.push_back(rival->pair);
        }
      }
    }
    if (pairing.is_free(entry.pair) && (tied.size() == 1 || ends_ties)) {
      pairing.settle(std::move(tied));
    }
  }
}

}  // namespace stereofuse
