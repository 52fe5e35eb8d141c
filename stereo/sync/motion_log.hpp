#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/image/exclusion_mask.hpp"
#include "core/image/frame.hpp"
#include "stereo/sync/feature_signal.hpp"
#include "stereo/sync/signal_source.hpp"

namespace stereofuse {

/// Follows how far each cell of a coarse grid over a view has moved. Motion is much the same in
/// both eyes whatever their colours and parallax, and a fade or a flicker is none.
class MotionLog {
 public:
  explicit MotionLog(const ExclusionMask& excluded = {});

  /// Frames come in the order of their times.
  void add(const Frame& frame, double time);
  /// The time of the latest frame.
  [[nodiscard]] std::optional<double> end() const;

  /// Each cell's speed across and down.
  [[nodiscard]] FeatureSignal signal(double rate, TimeRange range) const;
  /// The time of the frame whose change most stands out from its neighbours', if one plainly does.
  [[nodiscard]] std::optional<double> jump_within(TimeRange range) const;

 private:
  static constexpr Size grid{4, 3};
  struct Entry {
    double time = 0;
    std::array<Point, std::size_t{grid.width} * grid.height> travel{};
    double change = 0;  ///< From the frame before.
  };

  Image<std::uint8_t> usable_;
  Image<float> previous_;
  std::vector<Entry> entries_;
};

}  // namespace stereofuse
