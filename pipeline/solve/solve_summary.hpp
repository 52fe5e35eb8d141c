#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "core/image/pixel_format.hpp"
#include "pipeline/io/input/view.hpp"
#include "stereo/rig/rig.hpp"
#include "stereo/stage/findings.hpp"
#include "stereo/sync/sync_options.hpp"

namespace stereofuse {

/// What tells one recording from another without reading it.
struct ViewFacts {
  Size size;
  Rational frame_rate;
  std::optional<double> duration;

  static ViewFacts of(const View& view) {
    return {view.info.size, view.info.frame_rate, view.info.duration};
  }
  static void fields(auto& field, auto& self) {
    field("width", self.size.width);
    field("height", self.size.height);
    field("frames", self.frame_rate.numerator);
    field("in_seconds", self.frame_rate.denominator);
    field("duration", self.duration);
  }
};

/// What a solve says of its take as a whole.
struct SolveSummary {
  std::vector<ViewFacts> views;
  Reference reference;
  std::int64_t first_frame = 0;  ///< In the views' overlap.
  std::int64_t frames = 0;
  FramePairing pairing;
  /// Of the colours that the corrections take and give.
  Transfer transfer = Transfer::bt709;
  Primaries primaries = Primaries::bt709;
  Findings found;

  static void fields(auto& field, auto& self) {
    field("footage", self.views);
    field("reference", self.reference.view);
    field("midpoint", self.reference.midpoint);
    field("first_frame", self.first_frame);
    field("frames", self.frames);
    field("gaps", self.pairing.gaps);
    field("retime", self.pairing.retimes);
    field("transfer", self.transfer);
    field("primaries", self.primaries);
    Findings::fields(field, self.found);
  }
};

/// As JSON.
std::string summary_text(const SolveSummary& summary);
/// Throws `MalformedData`.
SolveSummary parse_summary(std::string_view text, int version);

}  // namespace stereofuse
