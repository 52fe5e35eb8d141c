#pragma once

#include <optional>

namespace stereofuse {

/// Where the scene sits against the screen.
struct Convergence {
  /// Moves the scene back by this fraction of the width, in percent; a negative one brings it
  /// forward.
  double percent = 0;
  bool automatic = false;  ///< Puts each shot's nearest objects at the screen instead.
};

/// What is done by hand to the view that is not the reference.
struct ManualAlignment {
  double shift = 0;  ///< Downward, in pixels of the reference.
  double roll = 0;   ///< Clockwise, in degrees.
  double zoom = 1;
};

struct PairWarp;

struct AlignmentOptions {
  using Record = PairWarp;
  bool automatic = true;
  std::optional<ManualAlignment> manual;  ///< Takes the place of the automatic alignment.
  Convergence convergence;

  static constexpr double max_convergence = 25;
  static constexpr double max_roll = 15;
  static constexpr double max_zoom = 1.5;

  [[nodiscard]] bool estimates_alignment() const { return automatic && !manual; }
  [[nodiscard]] bool needs_matches() const {
    return estimates_alignment() || convergence.automatic;
  }
  [[nodiscard]] bool is_set_by_hand() const {
    return manual || convergence.automatic || convergence.percent != 0;
  }
  void check(int view_count, int picture_height) const;
};

class Flags;
void declare_flags(Flags& flags, AlignmentOptions& options);

}  // namespace stereofuse
