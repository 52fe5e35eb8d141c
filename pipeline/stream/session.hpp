#pragma once

#include <filesystem>
#include <optional>
#include <vector>
#include "calibration/correction/colour_pass.hpp"
#include "pipeline/stream/engine.hpp"
#include "pipeline/stream/front_end/cameras.hpp"
#include "pipeline/stream/front_end/colour_passes.hpp"
#include "pipeline/stream/sync.hpp"
#include "stereo/rig/rig.hpp"

namespace stereofuse {

struct SessionOptions {
  Excerpt excerpt;
  SyncOptions sync{.automatic = false};
  std::vector<std::filesystem::path> exclusion_masks;
  std::filesystem::path output;  ///< Which no mask may be.
  RigOptions rig;
  FramePairing pairing;
  std::vector<ViewSync> known_syncs;  ///< Take the place of `sync`.
};

/// A job's footage, masked, in step and laid on a timeline. Its format starts as the leading
/// view's.
struct Session : Footage {
  /// `job_control` must outlive the session.
  Session(Cameras cameras, const SessionOptions& options, const JobControl& job_control);

  /// Two views are taken for a stereo pair; of more, a first look at the opening seconds finds
  /// which overlap.
  [[nodiscard]] Rig survey() const;
  [[nodiscard]] ColourPass look_pass() const { return pass_for(look, views[0], format, control); }

  /// Gives the light that the first view's white balance undid.
  std::optional<Rgb> run(const Stages& stages,
                         FrontEnd::Recall recall = {}) const;  // NOLINT(modernize-use-nodiscard)

  std::vector<ViewSync> syncs;
  Reference reference;
  const JobControl& control;
};

}  // namespace stereofuse
