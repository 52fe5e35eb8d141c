#pragma once

#include <span>
#include <vector>

#include "core/image/frame.hpp"
#include "core/job_control.hpp"
#include "fusion/features/features.hpp"
#include "stereo/multiview/overlap.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse {

/// Finds which views of a rig overlap. Every pair gets a quick comparison, but only a few pairs
/// for each view get a close one.
class OverlapSearch {
 public:
  /// `rig` and `control` must outlive the search.
  OverlapSearch(const Rig& rig, int reference, const JobControl& control)
      : rig_(rig), reference_(reference), control_(control) {}

  /// Adds the overlaps that one moment shows.
  void look(std::span<const Frame> frames);
  /// After `look` at the same frames: a slower search, for views that are still apart, that also
  /// knows a surface seen from a very different angle.
  void look_harder(std::span<const Frame> frames);

  [[nodiscard]] bool joins_all_views() const;
  [[nodiscard]] ViewGraph graph() const;

 private:
  struct Pair {
    int first = 0;
    int second = 0;
    std::size_t quick_matches = 0;
  };

  void rank_pairs(std::span<const Features> features);
  [[nodiscard]] std::vector<Pair> shortlist() const;
  [[nodiscard]] bool are_joined(Pair pair) const;
  void examine(std::span<const Pair> pairs, std::span<const Features> features);

  const Rig& rig_;
  int reference_;
  const JobControl& control_;
  std::vector<Pair> ranked_;  ///< Every pair, the likeliest to overlap first.
  std::vector<Overlap> overlaps_;
};

}  // namespace stereofuse
