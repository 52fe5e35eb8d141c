#include "batch/finding/pair_by_time.hpp"

#include <fmt/core.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "pipeline/stream/sync.hpp"

namespace stereofuse {
namespace {

/// Seconds within which two pairs agree on the difference between the cameras' clocks.
constexpr double clock_agreement = 10;
/// Where the clocks do not help, a video is heard against so many of the nearest length.
constexpr std::ptrdiff_t max_trials = 8;

struct TimedClip {
  std::size_t clip = 0;
  RecordingTime time;
};

struct Candidate {
  ClipPair pair;
  double clock_gap = 0;
  double length_gap = 0;
};

std::vector<TimedClip> timed_videos(const Pairing& pairing,
                                    std::span<const TwinFolders::Member> side,
                                    const JobControl& control) {
  std::vector<std::optional<RecordingTime>> times(side.size());
  tbb::parallel_for(std::size_t{0}, side.size(), [&](std::size_t i) {
    control.throw_if_stopped();
    if (const Clip& clip = pairing.clips()[side[i].clip];
        clip.is_video() && pairing.is_free(side[i].clip)) {
      times[i] = recording_time(clip);
    }
  });
  std::vector<TimedClip> videos;
  for (std::size_t i = 0; i < side.size(); ++i) {
    if (const std::optional<RecordingTime>& time = times[i]) {
      videos.push_back({side[i].clip, *time});
    }
  }
  return videos;
}

/// The difference between the clocks that clearly more candidates agree on than on any other.
std::optional<double> agreed_clock_gap(std::span<const Candidate> candidates) {
  std::vector<Candidate> sorted(candidates.begin(), candidates.end());
  std::ranges::sort(sorted, {}, &Candidate::clock_gap);
  std::vector<double> support(sorted.size());
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const double gap = sorted[i].clock_gap;
    for (auto other =
             std::ranges::lower_bound(sorted, gap - clock_agreement, {}, &Candidate::clock_gap);
         other != sorted.end() && other->clock_gap <= gap + clock_agreement; ++other) {
      support[i] += 1 / (1 + other->length_gap / clock_agreement);
    }
    // Clocks that were set are likelier than any one difference.
    support[i] += std::abs(gap) < 6 * clock_agreement ? 1 : 0;
  }
  const std::ptrdiff_t best = std::ranges::max_element(support) - support.begin();
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    if (std::abs(sorted[i].clock_gap - sorted[best].clock_gap) > 6 * clock_agreement &&
        support[i] > support[best] - 0.5) {
      return std::nullopt;
    }
  }
  return sorted.empty() ? std::nullopt : std::optional(sorted[best].clock_gap);
}

/// Offers `pairing` the candidates whose two videos show one event.
void confirm(Pairing& pairing, std::span<const Candidate> candidates, double range,
             const JobControl& control) {
  const JobControl silent{.threads = 1, .stop_requested = control.stop_requested};
  std::vector<char> is_confirmed(candidates.size());
  tbb::parallel_for(std::size_t{0}, candidates.size(), [&](std::size_t i) {
    control.throw_if_stopped();
    // Opened anew each time, as a view holds its first picture.
    const std::vector<View> left = views_in(pairing.clips()[candidates[i].pair.left]);
    const std::vector<View> right = views_in(pairing.clips()[candidates[i].pair.right]);
    is_confirmed[i] = static_cast<char>(left.size() == 1 && right.size() == 1 &&
                                        show_one_event(left[0], right[0], range, silent));
  });
  std::vector<ClipPair> confirmed;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (is_confirmed[i] != 0) {
      confirmed.push_back(candidates[i].pair);
    }
  }
  pairing.settle(std::move(confirmed));
}

/// For each free left video, those few free right ones that are nearest to it in length.
std::vector<Candidate> nearest_in_length(const Pairing& pairing,
                                         std::vector<Candidate> candidates) {
  std::ranges::stable_sort(candidates, {}, &Candidate::length_gap);
  std::map<std::size_t, std::ptrdiff_t> trials;
  std::vector<Candidate> nearest;
  for (Candidate& candidate : candidates) {
    const ClipPair& pair = candidate.pair;
    if (pairing.is_free(pair.left) && pairing.is_free(pair.right) &&
        trials[pair.left]++ < max_trials) {
      nearest.push_back(std::move(candidate));
    }
  }
  return nearest;
}

}  // namespace

void pair_by_time(Pairing& pairing, const TwinFolders& cards, double range,
                  const JobControl& control) {
  const std::vector<TimedClip> lefts = timed_videos(pairing, cards.sides[0], control);
  if (lefts.empty()) {
    return;
  }
  const std::vector<TimedClip> rights = timed_videos(pairing, cards.sides[1], control);
  if (rights.empty()) {
    return;
  }
  control.note(fmt::format("pairing {} and {} videos by their times and audio", lefts.size(),
                           rights.size()));
  std::vector<Candidate> candidates;
  for (const auto& [left, a] : lefts) {
    for (const auto& [right, b] : rights) {
      candidates.push_back({{left, right, pairing.clips()[left].place.stem()},
                            b.start - a.start,
                            std::abs(a.length - b.length)});
    }
  }
  std::vector<Candidate> of_like_length = candidates;
  std::erase_if(of_like_length, [&](const Candidate& c) { return c.length_gap > 2 * range; });
  if (const std::optional<double> gap = agreed_clock_gap(of_like_length)) {
    // Any length will do here: one camera's battery may have run out.
    std::erase_if(candidates,
                  [&](const Candidate& c) { return std::abs(c.clock_gap - *gap) > range; });
    confirm(pairing, nearest_in_length(pairing, std::move(candidates)), range, control);
  }
  confirm(pairing, nearest_in_length(pairing, std::move(of_like_length)), range, control);
}

}  // namespace stereofuse
