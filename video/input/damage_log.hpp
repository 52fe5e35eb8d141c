#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "core/image/geometry.hpp"

namespace stereofuse {

/// The frames of one track that were lost or decoded with errors. Times are on the view's clock.
class DamageLog {
 public:
  explicit DamageLog(Rational frame_rate) : frame_rate_(frame_rate.value()) {}

  void add_frame(double time);
  void set_cut_off(double time) { cut_off_ = time; }
  /// Moves all that `other` holds here.
  void take_from(DamageLog& other);

  /// The count and times of the damage from `begin` to `end`, in words; nothing where none is.
  [[nodiscard]] std::optional<std::string> describe(double begin, double end) const;

 private:
  double frame_rate_;
  std::set<std::int64_t> frames_;
  std::optional<double> cut_off_;  ///< Where the file ends, short of its stated length.
};

}  // namespace stereofuse
