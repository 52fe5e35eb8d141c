#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/frame.hpp"
#include "core/ignore_mask.hpp"
#include "stereo/sync/trace.hpp"

namespace stereofuse {

/// Follows how far each cell of a coarse grid over a view has moved. Motion is much the same in
/// both eyes whatever their colours and parallax, and a fade or a flicker is none.
class MotionLog {
 public:
  explicit MotionLog(const IgnoreMask& ignored = {});

  /// Frames come in the order of their times.
  void add(const Frame& frame, double time);
  /// The time of the latest frame.
  [[nodiscard]] std::optional<double> end() const;

  /// Each cell's speed across and down, up to the time `until`.
  [[nodiscard]] Trace trace(double rate, double until) const;

 private:
  static constexpr Size grid{4, 3};
  struct Entry {
    double time = 0;
    std::array<Point, std::size_t{grid.width} * grid.height> travel{};
  };

  Image<std::uint8_t> usable_;
  Image<float> previous_;
  std::vector<Entry> entries_;
};

}  // namespace stereofuse
