#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "batch/finding/clip.hpp"
#include "batch/take.hpp"

namespace stereofuse {

/// Two clips, by their numbers, and the name of the take that they make.
struct ClipPair {
  std::size_t left = 0;
  std::size_t right = 0;
  std::string name;
  PairedBy basis = PairedBy::name;
  std::string doubt;
};

/// Which clips have found their partner. It never chooses between two.
class Pairing {
 public:
  explicit Pairing(std::span<const Clip> clips) : clips_(clips), is_settled_(clips.size()) {}

  [[nodiscard]] std::span<const Clip> clips() const { return clips_; }
  /// Neither paired nor in doubt.
  [[nodiscard]] bool is_free(std::size_t clip) const { return !is_settled_[clip]; }
  [[nodiscard]] bool is_free(const ClipPair& pair) const {
    return is_free(pair.left) && is_free(pair.right);
  }

  /// Takes each candidate whose clips are in no other. Those that are in several stay in doubt.
  void settle(std::vector<ClipPair> candidates);

  [[nodiscard]] const std::vector<ClipPair>& pairs() const { return pairs_; }
  /// For each clip that is in doubt, why.
  [[nodiscard]] const std::map<std::size_t, std::string>& doubts() const { return doubts_; }

  /// Says why a clip that stays free has no partner.
  void explain(std::size_t clip, std::string reason) { reasons_[clip] = std::move(reason); }
  [[nodiscard]] const std::map<std::size_t, std::string>& reasons() const { return reasons_; }

 private:
  std::span<const Clip> clips_;
  std::vector<bool> is_settled_;
  std::vector<ClipPair> pairs_;
  std::map<std::size_t, std::string> reasons_;
  std::map<std::size_t, std::string> doubts_;
};

}  // namespace stereofuse
