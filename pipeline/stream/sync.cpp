#include "pipeline/stream/sync.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <optional>

#include "core/thread_limit.hpp"
#include "pipeline/stream/signal_sources.hpp"
#include "stereo/sync/clock_search.hpp"
#include "stereo/sync/timecode.hpp"

namespace stereofuse {
namespace {

/// Audio is cheap, so all of the range is read at once.
constexpr SearchParameters audio_search{.first_look = std::numeric_limits<double>::infinity(),
                                        .probe_length = 4,
                                        .min_correlation = 0.15,
                                        .min_significance = 6,
                                        .precision = 0.1};
/// Seconds by which a timecode may be off and still lead to the offset.
constexpr double timecode_radius = 3;

SearchParameters motion_search(const ViewInfo& reference, const ViewInfo& view) {
  // Changing a clip's rate moves its frames by up to half a frame.
  return {.first_look = 4,
          .probe_length = 3.5,
          .min_correlation = 0.4,
          .min_significance = 5,
          .convincing_correlation = 0.7,
          .precision = reference.frame_rate == view.frame_rate ? 0.15 : 0.5};
}

/// One view, and the two ways of reading it.
struct Camera {
  Camera(const View& view, const ExclusionMask& excluded, const JobControl& control)
      : info(view.info),
        audio(audio_source(view, control)),
        picture(motion_source(view, excluded, control)) {}

  [[nodiscard]] ClockSearch::Side side(SignalSource& source) const {
    return {info.frame_rate.value(), info.duration, source};
  }

  const ViewInfo& info;
  std::unique_ptr<SignalSource> audio;
  std::unique_ptr<SignalSource> picture;
};

struct Finding {
  FoundClock found;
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

Finding search_by(SyncBasis basis, const ClockSearch& search, std::optional<double> hint,
                  double range, double frame_duration) {
  std::optional<FoundClock> found = hint ? search.find(*hint, timecode_radius) : std::nullopt;
  if (found && std::abs(found->clock.start - *hint) < frame_duration) {
    return {*found, SyncBasis::timecode};
  }
  found = found ? found : search.find(0, range);
  return found ? Finding{*found, basis} : Finding{};
}

Finding search(const Camera& reference, const Camera& camera, double range) {
  const std::optional<double> hint = timecode_offset(reference.info, camera.info);
  const double frame_duration = 1 / reference.info.frame_rate.value();
  if (!reference.info.audio.empty() && !camera.info.audio.empty()) {
    const ClockSearch by_audio(reference.side(*reference.audio), camera.side(*camera.audio),
                               audio_search);
    if (const Finding heard = search_by(SyncBasis::audio, by_audio, hint, range, frame_duration);
        heard.basis != SyncBasis::no_evidence) {
      return heard;
    }
  }
  const ClockSearch by_picture(reference.side(*reference.picture), camera.side(*camera.picture),
                               motion_search(reference.info, camera.info));
  return search_by(SyncBasis::picture, by_picture, hint, range, frame_duration);
}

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
        const Finding finding = search(reference, camera(v), options.range);
        if (finding.found.slips) {
          control.warn(
              fmt::format("{}: it slips against {} later in the take; were frames dropped?",
                          views[v].name, first.name));
        }
        const ViewClock& clock = finding.found.clock;
        syncs[v] = in_frames(clock, finding.basis, clock.start * rate, first.info, views[v].info);
      }
    }
  });
  return syncs;
}

bool show_one_event(const View& first, const View& second, double range,
                    const JobControl& control) {
  const Camera a(first, {}, control);
  const Camera b(second, {}, control);
  const ClockSearch search =
      a.info.audio.empty() || b.info.audio.empty()
          ? ClockSearch(a.side(*a.picture), b.side(*b.picture), motion_search(a.info, b.info))
          : ClockSearch(a.side(*a.audio), b.side(*b.audio), audio_search);
  return search.find(0, range).has_value();
}

std::vector<ViewClock> clocks_of(std::span<const ViewSync> syncs) {
  std::vector<ViewClock> clocks(syncs.size());
  std::ranges::transform(syncs, clocks.begin(), &ViewSync::clock);
  return clocks;
}

}  // namespace stereofuse
