#include "cli/sync_summary.hpp"

#include <fmt/core.h>

#include <cmath>

namespace stereofuse::cli {
namespace {

const char* word_for(SyncBasis basis) {
  switch (basis) {
    case SyncBasis::not_needed:
      return "not_needed";
    case SyncBasis::given:
      return "given";
    case SyncBasis::audio:
      return "sound";
    case SyncBasis::picture:
      return "picture";
    case SyncBasis::timecode:
      return "timecode";
    case SyncBasis::no_evidence:
      break;
  }
  return "no_evidence";
}

}  // namespace

Json sync_json(const ViewSync& sync) {
  return {{"offset_frames", sync.offset_frames},
          {"leftover_frames", sync.residual_frames},
          {"clock_speed", sync.clock.speed},
          {"sync_basis", word_for(sync.basis)}};
}

std::string sync_text(const std::string& name, const ViewSync& sync) {
  const bool is_given = sync.basis == SyncBasis::given;
  if (sync.basis == SyncBasis::not_needed || (is_given && sync.offset_frames == 0)) {
    return "";
  }
  if (sync.basis == SyncBasis::no_evidence) {
    return fmt::format(
        "Sync: nothing shows when {} started, so its offset stays 0; --sync sets one\n", name);
  }
  const std::string basis = fmt::format("{} {}", is_given ? "as" : "by", word_for(sync.basis));
  std::string text =
      sync.offset_frames == 0
          ? fmt::format("Sync: {} started in step ({})", name, basis)
          : fmt::format("Sync: {} started {:.2f} frames {} ({}); {:.2f} of a frame is left over",
                        name, std::abs(sync.offset_frames),
                        sync.offset_frames > 0 ? "late" : "early", basis,
                        std::abs(sync.residual_frames));
  if (sync.clock.speed != 1) {
    text +=
        fmt::format("; its clock runs {:.3g}% {}, which is followed",
                    100 * std::abs(sync.clock.speed - 1), sync.clock.speed > 1 ? "fast" : "slow");
  }
  return text + "\n";
}

}  // namespace stereofuse::cli
