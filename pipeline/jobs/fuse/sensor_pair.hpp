#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "core/image/proxy.hpp"
#include "fusion/registration/registration.hpp"
#include "pipeline/io/input/input_options.hpp"
#include "pipeline/io/output/output_writer.hpp"
#include "pipeline/stream/front_end/front_end.hpp"
#include "pipeline/stream/front_end/front_end_options.hpp"
#include "pipeline/stream/session.hpp"
#include "pipeline/stream/sync.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse {

/// How to read two sensors' pictures or videos of one scene.
struct SensorPairOptions {
  InputOptions input;  ///< The fixed source, whose frame the result has, then the moving one.
  Excerpt excerpt;
  SyncOptions sync;
  std::optional<FeatureKind> features;  ///< Unset tries one kind after another.
  std::vector<std::filesystem::path> exclusion_masks;
};

/// How the moving view lies on the fixed one, as users are told.
struct RegistrationReport {
  Homography fixed_from_moving;  ///< Between pixels.
  FeatureKind features = FeatureKind::surf;
  int matches = 0;
  int inliers = 0;
  double error_pixels = 0;
  ViewSync sync;
  std::string moving_name;

  static void fields(auto& field, auto& self) {
    const auto& h = self.fixed_from_moving.rows;
    field("homography", std::array{std::array{h[0], h[1], h[2]}, std::array{h[3], h[4], h[5]},
                                   std::array{h[6], h[7], h[8]}});
    field("features", self.features);
    field("matches", self.matches);
    field("inliers", self.inliers);
    field("error_pixels", self.error_pixels);
    field("sync", self.sync);
  }
};

std::string summary_of(const RegistrationReport& report);

/// Two sensors' views, in step, and registered at their start.
class SensorPair : public Session {
 public:
  /// Opens and syncs the views. An `output` that cannot be written is refused before any long work.
  SensorPair(const SensorPairOptions& options, const FrontEndOptions& front_end,
             const OutputOptions* output, const JobControl& job_control,
             double smoothing = RigOptions().smoothing);

  /// Looks at a few frames, until one pair of them registers. Throws where none does.
  void register_views(const RegistrationOptions& options);

  [[nodiscard]] const View& fixed() const { return views[0]; }
  [[nodiscard]] const View& moving() const { return views[1]; }
  [[nodiscard]] const Registration& registration() const { return registration_; }
  [[nodiscard]] RegistrationReport report() const;
  /// The largest part of the fixed view that the moving one covers too. Throws where there is none.
  [[nodiscard]] Rect shared_rectangle() const;
  /// The frames that were registered, and their proxies.
  [[nodiscard]] const std::vector<Frame>& frames() const { return frames_; }
  [[nodiscard]] const std::array<Proxy, 2>& pictures() const { return pictures_; }
  /// One view with the size, pixel aspect and format of `shape` and the pair's audio, that may
  /// replace none of their files. The pair is then read in its working format.
  std::unique_ptr<OutputWriter> open_output(const OutputOptions& output, const ViewInfo& shape);

 private:
  Registration registration_;
  std::vector<Frame> frames_;
  std::array<Proxy, 2> pictures_;
};

class Flags;
/// All but the two sources.
void declare_flags(Flags& flags, SensorPairOptions& options);

}  // namespace stereofuse
