#include "pipeline/stream/sync.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <optional>

#include "core/thread_limit.hpp"
#include "pipeline/stream/geometry_sync.hpp"
#include "pipeline/stream/signal_sources.hpp"
#include "stereo/sync/clock_follower.hpp"
#include "stereo/sync/clock_search.hpp"
#include "stereo/sync/timecode.hpp"

namespace stereofuse {
namespace {

constexpr SearchParameters audio_search{.first_look = 8,
                                        .min_correlation = 0.15,
                                        .min_significance = 6,
                                        .convincing_correlation = 0.5,
                                        .precision = 0.1};
/// Seconds to which a search widens by itself.
constexpr double widest_by_audio = 600;
/// A silent scene in which nothing moves for so long is not read further.
constexpr double seconds_at_rest = 16;
/// Seconds by which a timecode may be off and still lead to the offset.
constexpr double timecode_radius = 3;

/// The picture is costly to read, so its search widens only as far as the views' lengths suggest:
/// the cameras are taken to have stopped within the usual range of each other.
double widest_by_picture(const ViewInfo& reference, const ViewInfo& view) {
  constexpr double limit = 120;
  const double apart =
      reference.duration && view.duration ? std::abs(*reference.duration - *view.duration) : limit;
  return std::min(SyncOptions::usual_range + apart, limit);
}

SearchParameters motion_search(const ViewInfo& reference, const ViewInfo& view) {
  // Changing a clip's rate moves its frames by up to half a frame.
  return {.first_look = 4,
          .min_correlation = 0.4,
          .min_significance = 5,
          .convincing_correlation = 0.7,
          .precision = reference.frame_rate == view.frame_rate ? 0.15 : 0.5};
}

/// One view, and the two ways of reading it.
struct Camera {
  Camera(const View& source, const ExclusionMask& excluded, const JobControl& control)
      : view(source),
        info(source.info),
        audio(audio_source(source, control)),
        picture(motion_source(source, excluded, control)) {}

  [[nodiscard]] SignalPair::Side side(SignalSource& source) const {
    return {info.frame_rate.value(), info.duration, source};
  }

  const View& view;
  const ViewInfo& info;
  std::unique_ptr<SignalSource> audio;
  std::unique_ptr<SignalSource> picture;
};

struct Finding {
  ViewClock clock;
  SyncBasis basis = SyncBasis::no_evidence;
};

/// The offset that the timecodes claim. Equal ones claim nothing: many cameras count from zero.
std::optional<double> timecode_offset(const ViewInfo& reference, const ViewInfo& view) {
  const auto seconds = [](const ViewInfo& info) {
    return timecode_seconds(info.timecode.value_or(""), info.frame_rate.value());
  };
  const std::optional<double> reference_start = seconds(reference);
  const std::optional<double> view_start = seconds(view);
  if (!reference_start || !view_start || reference.timecode == view.timecode) {
    return std::nullopt;
  }
  constexpr double day = 24 * 60 * 60;
  const double offset = std::remainder(*view_start - *reference_start, day);
  const bool overlaps =
      offset < reference.duration.value_or(day) && -offset < view.duration.value_or(day);
  return overlaps ? std::optional(offset) : std::nullopt;
}

/// Finds one camera's clock against the reference's.
class CameraSearch {
 public:
  CameraSearch(const Camera& reference, const Camera& camera, const JobControl& control)
      : reference_(reference),
        camera_(camera),
        control_(control),
        picture_(reference.side(*reference.picture), camera.side(*camera.picture),
                 motion_search(reference.info, camera.info)) {
    if (!reference.info.audio.empty() && !camera.info.audio.empty()) {
      audio_.emplace(reference.side(*reference.audio), camera.side(*camera.audio), audio_search);
    }
  }

  Finding find(std::optional<double> given_range) {
    range_ = given_range.value_or(SyncOptions::usual_range);
    if (!given_range) {
      picture_.parameters.patience = seconds_at_rest;
    }
    std::optional<Finding> found;
    if (const std::optional<double> hint = timecode_offset(reference_.info, camera_.info)) {
      found = by_signals(*hint, timecode_radius, timecode_radius);
      if (found && std::abs(found->clock.start - *hint) * picture_.reference.frame_rate < 1) {
        found->basis = SyncBasis::timecode;
      }
    }
    found = found ? found : by_signals(0, range_, range_);
    // Motion that repeats, as a ship's roll does, can fit best at a wrong offset.
    if (!found || (found->basis == SyncBasis::picture &&
                   !match_at_offset(reference_.view, camera_.view, found->clock.start, control_))) {
      const std::optional<double> offset =
          find_offset_by_geometry(reference_.view, camera_.view, range_, control_);
      if (offset && (!found || std::abs(*offset - found->clock.start) * picture_.frame_rate > 1)) {
        return {{*offset}, SyncBasis::geometry};
      }
    }
    if (!found && !given_range) {
      found = by_signals(0, widest_by_audio, widest_by_picture(reference_.info, camera_.info));
    }
    return found.value_or(Finding{});
  }

  [[nodiscard]] bool shows_one_event(double range) const {
    return (audio_ ? *audio_ : picture_).opening(0, range).has_value();
  }

 private:
  [[nodiscard]] std::optional<Finding> by_signals(double expected, double audio_radius,
                                                  double picture_radius) const {
    const std::optional<OffsetObservation> heard =
        audio_ ? audio_->opening(expected, audio_radius) : std::nullopt;
    const std::optional<OffsetObservation> anchor =
        heard ? heard : picture_.opening(expected, picture_radius);
    if (!anchor) {
      return std::nullopt;
    }
    const auto [clock, is_overruled] = follow_clock(picture_, heard ? &*audio_ : nullptr, *anchor,
                                                    std::max(range_, SyncOptions::usual_range));
    if (is_overruled) {
      control_.note(
          camera_.view.name +
          ": its audio and its picture disagree on when it was recorded, so the picture decides");
    }
    return Finding{clock, heard && !is_overruled ? SyncBasis::audio : SyncBasis::picture};
  }

  const Camera& reference_;
  const Camera& camera_;
  const JobControl& control_;
  SignalPair picture_;
  std::optional<SignalPair> audio_;
  double range_ = 0;
};

bool needs_sync(const View& reference, const View& view) {
  return !reference.info.is_still && !view.info.is_still && reference.track != view.track &&
         reference.name != view.name;
}

ViewSync in_frames(const ViewClock& clock, SyncBasis basis, double offset_frames,
                   const ViewInfo& reference, const ViewInfo& view) {
  const double finest_step = std::min(1.0, reference.frame_rate.value() / view.frame_rate.value());
  // Adding zero turns a negative zero into a plain one.
  return {clock, basis, offset_frames, std::remainder(offset_frames, finest_step) + 0.0};
}

}  // namespace

std::vector<ViewSync> synchronise(std::span<const View> views, const SyncOptions& options,
                                  std::span<const ExclusionMask> excluded,
                                  const JobControl& control) {
  const View& first = views.front();
  const double rate = first.info.frame_rate.value();
  std::vector<ViewSync> syncs(views.size());
  if (!options.automatic) {
    for (std::size_t v = 1; v < views.size(); ++v) {
      const double frames = v <= options.offset_frames.size() ? options.offset_frames[v - 1] : 0;
      syncs[v] = in_frames({frames / rate}, SyncBasis::given, frames, first.info, views[v].info);
    }
    return syncs;
  }
  const auto camera = [&](std::size_t v) {
    return Camera(views[v], excluded.empty() ? ExclusionMask() : excluded[v], control);
  };
  with_thread_limit(control, [&] {
    const Camera reference = camera(0);
    for (std::size_t v = 1; v < views.size(); ++v) {
      if (needs_sync(first, views[v])) {
        const Camera other = camera(v);
        const auto [clock, basis] = CameraSearch(reference, other, control).find(options.range);
        // The streams of one file have its clock to go by.
        if (basis == SyncBasis::no_evidence && views[v].files.front() != first.files.front()) {
          control.warn(fmt::format(
              "{}: nothing shows when it started against {}, so they are taken to be in step; "
              "--sync gives an offset or turns the search off, and --sync-range searches further",
              views[v].name, first.name));
        }
        syncs[v] = in_frames(clock, basis, clock.start * rate, first.info, views[v].info);
      }
    }
  });
  return syncs;
}

bool show_one_event(const View& first, const View& second, double range,
                    const JobControl& control) {
  const Camera a(first, {}, control);
  const Camera b(second, {}, control);
  return CameraSearch(a, b, control).shows_one_event(range);
}

std::vector<ViewClock> clocks_of(std::span<const ViewSync> syncs) {
  std::vector<ViewClock> clocks(syncs.size());
  std::ranges::transform(syncs, clocks.begin(), &ViewSync::clock);
  return clocks;
}

}  // namespace stereofuse
