#pragma once

#include <map>
#include <optional>
#include <span>

#include "batch/finding/pairing.hpp"
#include "core/job_control.hpp"
#include "fusion/features/features.hpp"

namespace stereofuse {

struct ClipFacts {
  std::optional<RecordingTime> time;
  bool has_sound = false;  ///< A track of silence is none.
};

/// What is known of whether two clips are one take. Each is absent where it was not tried, or
/// there is nothing to go by.
struct PairEvidence {
  std::optional<bool> audio_agrees;
  std::optional<bool> motion_agrees;
  std::optional<int> matches;  ///< Features that one picture of each shares.
  bool is_textured = false;    ///< Both pictures have features enough to share some.
  bool was_looked_at = false;

  [[nodiscard]] bool look_alike() const { return matches >= 12; }
  [[nodiscard]] bool look_unlike() const { return is_textured && matches < 6; }
};

/// Examines clips side by side, and each pair only once.
class Evidence {
 public:
  /// `range` is how many seconds apart two cameras may have been started.
  Evidence(std::span<const Clip> clips, double range, const JobControl& control)
      : clips_(clips), range_(range), control_(control) {}

  void read(std::span<const std::size_t> clips);
  /// By audio where both have sound and `by_motion` is not set, else by motion.
  void correlate(std::span<const ClipPair> pairs, bool by_motion);
  void look(std::span<const ClipPair> pairs);

  [[nodiscard]] const ClipFacts& of(std::size_t clip) const { return facts_.at(clip); }
  PairEvidence& of(const ClipPair& pair) { return pairs_[{pair.left, pair.right}]; }

 private:
  std::span<const Clip> clips_;
  double range_;
  const JobControl& control_;
  std::map<std::size_t, ClipFacts> facts_;
  std::map<std::size_t, std::optional<Features>> features_;
  std::map<std::pair<std::size_t, std::size_t>, PairEvidence> pairs_;
};

}  // namespace stereofuse
