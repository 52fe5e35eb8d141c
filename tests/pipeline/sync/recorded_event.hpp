#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/image/image.hpp"
#include "pipeline/stream/sync.hpp"
#include "tests/support/test_card.hpp"

namespace stereofuse::test {

/// Where the rig points at a true time, in places.
using Aim = std::function<Point(double)>;
/// The air's pressure at a true time.
using Noise = std::function<float(double)>;

/// These never repeat, and differ for each `seed`.
Aim hand_held(int seed = 0);
Noise bustle(int seed = 0);
Aim on_tripod();

/// One camera's recording of an event. Its file says 30 frames a second, whatever its clock does.
struct Recording {
  ViewClock clock;  ///< Against the true time.
  double seconds = 6;
  Aim aim = hand_held();
  Noise noise;  ///< Empty for a silent camera.
  /// Changes the grey that is seen, given the true time and the position.
  std::function<float(float, double, Point)> light;
  std::string options;  ///< For the ffmpeg program.
};

class SyncTest : public CardTest {
 protected:
  /// Each recording has a viewpoint, an exposure, grain and hiss of its own.
  std::filesystem::path record(const Recording& recording);
  std::vector<ViewSync> sync_files(const std::vector<std::filesystem::path>& files,
                                   const SyncOptions& options = {},
                                   const std::vector<ExclusionMask>& ignored = {});
  /// The second camera's.
  ViewSync sync(const Recording& first, const Recording& second, const SyncOptions& options = {});

  std::string messages;

 private:
  int recordings_ = 0;
};

}  // namespace stereofuse::test
