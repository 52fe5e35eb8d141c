#include "batch/finding/pairing.hpp"

#include <fmt/format.h>

#include <set>

namespace stereofuse {

void Pairing::settle(std::vector<ClipPair> candidates) {
  std::erase_if(candidates, [&](const ClipPair& pair) { return !is_free(pair); });
  std::map<std::size_t, std::set<std::size_t>> partners;
  for (const ClipPair& pair : candidates) {
    partners[pair.left].insert(pair.right);
    partners[pair.right].insert(pair.left);
  }
  const auto name = [&](std::size_t clip) { return clips_[clip].source.string(); };
  for (const auto& [clip, own] : partners) {
    const std::size_t partner = *own.begin();
    if (own.size() > 1) {
      doubts_[clip] = fmt::format("it fits both {} and {}", name(partner), name(*own.rbegin()));
    } else if (partners.at(partner).size() > 1) {
      doubts_[clip] = fmt::format("it fits {}, but so does another file", name(partner));
    }
  }
  for (ClipPair& pair : candidates) {
    const bool is_new = is_free(pair.left);
    is_settled_[pair.left] = is_settled_[pair.right] = true;
    if (is_new && !doubts_.contains(pair.left)) {
      pairs_.push_back(std::move(pair));
    }
  }
}

}  // namespace stereofuse
