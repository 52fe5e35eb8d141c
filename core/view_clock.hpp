#pragma once

#include <algorithm>
#include <vector>
namespace stereofuse {

constexpr int max_views = 32;

/// A jump in a camera's clock: a pause, a gap between chapters, or dropped frames.
struct Slip {
  double at = 0;  ///< In common time.
  /// The common seconds that the camera did not record; negative for what only it recorded.
  double lost = 0;

  static void fields(auto& field, auto& self) {
    field("at_seconds", self.at);
    field("lost_seconds", self.lost);
  }
  bool operator==(const Slip&) const = default;
};

/// One camera's clock against a common one, in seconds.
struct ViewClock {
  double start = 0;         ///< The common time of the camera's first picture.
  double speed = 1;         ///< The camera's seconds in one common second.
  std::vector<Slip> slips;  ///< In order.

  static void fields(auto& field, auto& self) {
    field("start", self.start);
    field("speed", self.speed);
    field("slips", self.slips);
  }

  /// It stands still through what the camera did not record.
  [[nodiscard]] double view_time(double common) const {
    double elapsed = common - start;
    for (const Slip& slip : slips) {
      elapsed -= common < slip.at ? 0 : std::min(slip.lost, common - slip.at);
    }
    return elapsed * speed;
  }

  [[nodiscard]] double common_time(double view) const {
    double common = start + view / speed;
    for (const Slip& slip : slips) {
      common = common < slip.at ? common : std::max(slip.at, common + slip.lost);
    }
    return common;
  }

  /// The length of the gap in the recording that `common` lies in, or 0.
  [[nodiscard]] double gap_at(double common) const {
    const auto gap = std::ranges::find_if(
        slips, [&](const Slip& slip) { return common >= slip.at && common < slip.at + slip.lost; });
    return gap == slips.end() ? 0 : gap->lost;
  }

  [[nodiscard]] bool is_steady() const { return speed == 1 && slips.empty(); }
  bool operator==(const ViewClock&) const = default;
};

}  // namespace stereofuse
