#include "stereo/sync/clock_follower.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <vector>
#include "stereo/sync/clock_fit.hpp"

namespace stereofuse {
namespace {

constexpr double probe_length = SignalPair::probe_length;

class ClockFollower {
 public:
  ClockFollower(const SignalPair& picture, const SignalPair* audio, double max_slip)
      : picture_(picture),
        audio_(audio),
        max_slip_(max_slip),
        frame_(1 / picture.frame_rate),
        tolerance_((0.45 + picture.parameters.precision) * frame_) {}

  FollowedClock follow(const OffsetObservation& anchor) {
    const std::vector<OffsetObservation> spaced = survey(anchor);
    const double drift = usual_drift(spaced);
    std::vector<OffsetObservation> all{spaced.empty() ? anchor : spaced.front()};
    for (std::size_t i = 1; i < spaced.size(); ++i) {
      narrow_down(spaced[i - 1], spaced[i], drift, all);
    }
    const OffsetCurve curve =
        fit_offsets(all, tolerance_, decider().parameters.convincing_correlation);
    ViewClock clock{curve.pieces.front().offset, 1 / (1 + curve.drift)};
    // The opening was read for longer than any probe.
    const bool is_steady = curve.drift == 0 && curve.pieces.size() == 1 && !is_overruled_;
    if (is_steady && agree({.offset = clock.start}, anchor, 0, tolerance_)) {
      clock.start = anchor.offset;
    }
    const double precision =
        (audio_ == nullptr || is_overruled_ ? picture_ : *audio_).parameters.precision * frame_;
    if (std::abs(clock.start) <= std::max(precision, is_steady ? 2 * anchor.error : 0)) {
      clock.start = 0;
    }
    for (std::size_t i = 1; i < curve.pieces.size(); ++i) {
      add_slip(clock, curve.pieces[i - 1], curve.pieces[i]);
    }
    return {clock, is_overruled_};
  }

 private:
  [[nodiscard]] const SignalPair& decider() const {
    return picture_speaks_ || audio_ == nullptr ? picture_ : *audio_;
  }

  /// Observations all through the overlap, each looked for near the one before.
  std::vector<OffsetObservation> survey(OffsetObservation latest) {
    const auto last_start = [&] {
      return std::min(picture_.view.duration.value_or(0),
                      picture_.reference.duration.value_or(0) - latest.offset) -
             probe_length;
    };
    double time = std::max(0.0, -latest.offset);
    const double spacing = std::clamp((last_start() - time) / 5, 2.0, 30.0);
    std::vector<OffsetObservation> found;
    while (true) {
      const std::optional<OffsetObservation> seen =
          observe(time, {latest.offset}, std::abs(time - latest.time));
      if (seen && (found.empty() || seen->time > found.back().time)) {
        latest = found.emplace_back(*seen);
      }
      if (last_start() < time + 0.5) {
        return found;
      }
      time = std::min(time + spacing, last_start());
    }
  }

  /// Appends `second`, after observations that close in on any slip since `first`.
  void narrow_down(const OffsetObservation& first, const OffsetObservation& second, double drift,
                   std::vector<OffsetObservation>& all) {
    const double seconds = second.time - first.time;
    if (seconds > probe_length && !agree(first, second, drift, tolerance_)) {
      // The middle may lie across the slip, or in what only the view recorded.
      for (const double fraction : {0.5, 0.25, 0.75}) {
        const auto seen = observe(std::max(0.0, first.time + fraction * seconds - probe_length / 2),
                                  {first.offset, second.offset}, seconds);
        if (seen && seen->time > first.time + seconds / 10 &&
            seen->time < second.time - seconds / 10) {
          narrow_down(first, *seen, drift, all);
          narrow_down(*seen, second, drift, all);
          return;
        }
      }
    }
    all.push_back(second);
  }

  /// Near one of the `expected` offsets, which were seen `distance` seconds away, or else anywhere.
  [[nodiscard]] std::optional<OffsetObservation> search(const SignalPair& pair, double time,
                                                        std::span<const double> expected,
                                                        double distance, bool may_widen) const {
    const double reach = greatest_drift * (distance + probe_length) + tolerance_;
    std::optional<OffsetObservation> doubtful;
    for (const double offset : expected) {
      if (const auto seen = pair.probe(time, offset, std::min(1 + reach, 3.0))) {
        if (std::abs(seen->offset - offset) < tolerance_ ||
            seen->correlation >= pair.parameters.convincing_correlation) {
          return seen;
        }
        doubtful = std::abs(seen->offset - offset) < reach ? seen : doubtful;
      }
    }
    return doubtful || !may_widen ? doubtful : pair.probe(time, expected.front(), max_slip_);
  }

  std::optional<OffsetObservation> observe(double time, std::vector<double> expected,
                                           double distance) {
    std::optional<OffsetObservation> heard;
    if (audio_ != nullptr) {
      std::vector<double> by_ear = expected;
      std::ranges::transform(expected, by_ear.begin(),
                             [&](double offset) { return offset - lag_; });
      if (heard = search(*audio_, time, by_ear, distance, true); heard) {
        expected.insert(expected.begin(), heard->offset + lag_);
      }
    }
    const std::optional<OffsetObservation> seen =
        search(picture_, time, expected, distance, picture_speaks_ || audio_ == nullptr);
    picture_speaks_ = picture_speaks_ || seen;
    if (seen && heard) {
      // Audio is the more precise, so it stands wherever the picture allows it.
      const double lag = seen->offset - heard->offset;
      lag_ =
          std::abs(lag) > std::max((0.1 + picture_.parameters.precision) * frame_, 3 * seen->error)
              ? lag
              : 0;
      is_overruled_ = is_overruled_ || lag_ != 0;
    }
    if (heard && (!seen || lag_ == 0)) {
      heard->offset += lag_;
      heard->correlation = std::max(heard->correlation, seen.value_or(*heard).correlation);
      return heard;
    }
    return seen;
  }

  void add_slip(ViewClock& clock, const ClockPiece& before, const ClockPiece& after) const {
    double lost = after.offset - before.offset;
    const double frames = lost * picture_.view.frame_rate;
    if (std::abs(frames - std::round(frames)) < picture_.parameters.precision) {
      lost = std::round(frames) / picture_.view.frame_rate;
    }
    // Motion places it to a few frames, and the jump in the picture that has the gap to the frame.
    constexpr double doubt = 0.5;
    const double view_time = decider().change_between(before.last, after.first);
    const SignalPair::Side& side = lost > 0 ? picture_.view : picture_.reference;
    const double rough = lost > 0 ? view_time : clock.common_time(view_time);
    side.source.signal({std::max(0.0, rough - 2 * doubt), rough + 2 * doubt}, picture_.frame_rate);
    const double jump =
        side.source.jump_within({std::max(0.0, rough - doubt), rough + doubt}).value_or(rough) -
        0.5 / side.frame_rate;
    const double at = lost > 0 ? clock.common_time(jump) : jump;
    const double earliest =
        clock.slips.empty() ? at : clock.slips.back().at + std::max(0.0, clock.slips.back().lost);
    clock.slips.push_back({std::max(at, earliest), lost});
  }

  const SignalPair& picture_;
  const SignalPair* audio_;
  double max_slip_;
  double frame_;
  double tolerance_;  ///< Seconds; a smaller change is no slip.
  double lag_ = 0;    ///< The picture's offset less the audio's, when both were last seen.
  bool picture_speaks_ = false;
  bool is_overruled_ = false;
};

}  // namespace

FollowedClock follow_clock(const SignalPair& picture, const SignalPair* audio,
                           const OffsetObservation& anchor, double max_slip) {
  return ClockFollower(picture, audio, max_slip).follow(anchor);
}

}  // namespace stereofuse
