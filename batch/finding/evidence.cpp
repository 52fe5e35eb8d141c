#include "batch/finding/evidence.hpp"

#include <oneapi/tbb/parallel_for_each.h>

#include <cmath>

#include "core/image/proxy.hpp"
#include "fusion/features/two_view_geometry.hpp"
#include "pipeline/io/input/view_reader.hpp"
#include "pipeline/stream/sync.hpp"
#include "video/audio/audio_reader.hpp"

namespace stereofuse {
namespace {

bool has_sound(const View& view) {
  constexpr int rate = 8000;
  constexpr float silence = 1e-4F;
  if (view.info.audio.empty()) {
    return false;
  }
  std::vector<float> samples(20 * rate);
  AudioReader(main_track(view.info.audio).parts, {rate, 1}, {}).read(samples);
  return std::ranges::any_of(samples, [](float sample) { return std::abs(sample) > silence; });
}

/// Of a still, or of a video's middle frame. Nothing for a clip that is not one view.
std::optional<Features> features_of(const Clip& clip) {
  const std::vector<View> views = probe_views({.sources = {clip.source},
                                               .follow_chapters = false,
                                               .raw = {.demosaic = DemosaicMethod::half}});
  const std::optional<TimedFrame> shown =
      views.size() == 1
          ? ViewReader(views[0],
                       {.start = clip.is_video() ? views[0].info.duration.value_or(0) / 2 : 0})
                .next()
          : std::nullopt;
  if (!shown) {
    return std::nullopt;
  }
  const Image<float> grey =
      make_grey_proxy(shown->frame, proxy_size(shown->frame.size(), 480 * 360));
  return find_features(brightness_ranks(grey), 400, {}, FeatureKind::sift);
}

/// Side by side. A file that cannot be read gives no evidence, and its job says why.
template <typename Items, typename Examine>
void examine_each(const Items& items, const JobControl& control, const Examine& examine) {
  tbb::parallel_for_each(items.begin(), items.end(), [&](const auto& item) {
    try {
      control.throw_if_stopped();
      examine(item);
    } catch (const Error&) {
      control.throw_if_stopped();
    }
  });
}

}  // namespace

void Evidence::read(std::span<const std::size_t> clips) {
  std::ranges::for_each(clips, [&](std::size_t clip) { facts_[clip]; });
  examine_each(clips, control_, [&](std::size_t clip) {
    ClipFacts& facts = facts_.at(clip);
    facts.time = recording_time(clips_[clip]);
    if (clips_[clip].is_video()) {
      const std::vector<View> views = views_in(clips_[clip]);
      facts.time = views.size() == 1 ? facts.time : std::nullopt;
      facts.has_sound = facts.time && has_sound(views[0]);
    }
  });
}

void Evidence::correlate(std::span<const ClipPair> pairs, bool by_motion) {
  const JobControl silent{.threads = 1, .stop_requested = control_.stop_requested};
  std::ranges::for_each(pairs, [&](const ClipPair& pair) { of(pair); });
  examine_each(pairs, control_, [&](const ClipPair& pair) {
    const bool by_audio = !by_motion && of(pair.left).has_sound && of(pair.right).has_sound;
    PairEvidence& found = pairs_.at({pair.left, pair.right});
    std::optional<bool>& agrees = by_audio ? found.audio_agrees : found.motion_agrees;
    if (agrees || !of(pair.left).time || !of(pair.right).time) {
      return;
    }
    // Opened anew each time, as a view holds its first picture.
    std::vector<View> left = views_in(clips_[pair.left]);
    const std::vector<View> right = views_in(clips_[pair.right]);
    if (!left.empty() && !right.empty()) {
      left[0].info.audio.resize(by_audio ? left[0].info.audio.size() : 0);
      agrees = show_one_event(left[0], right[0], range_, silent);
    }
  });
}

void Evidence::look(std::span<const ClipPair> pairs) {
  constexpr std::size_t pairs_at_once = 256;
  constexpr std::size_t max_pictures_held = 600;
  constexpr std::size_t min_features = 100;
  std::vector<ClipPair> unseen;
  std::ranges::copy_if(pairs, std::back_inserter(unseen), [&](const ClipPair& pair) {
    return !std::exchange(of(pair).was_looked_at, true);
  });
  for (std::size_t first = 0; first < unseen.size(); first += pairs_at_once) {
    const auto some =
        std::span(unseen).subspan(first, std::min(pairs_at_once, unseen.size() - first));
    if (features_.size() > max_pictures_held) {
      features_.clear();
    }
    std::vector<std::size_t> missing;
    for (const ClipPair& pair : some) {
      std::ranges::copy_if(std::array{pair.left, pair.right}, std::back_inserter(missing),
                           [&](std::size_t clip) { return features_.try_emplace(clip).second; });
    }
    examine_each(missing, control_,
                 [&](std::size_t clip) { features_.at(clip) = features_of(clips_[clip]); });
    examine_each(some, control_, [&](const ClipPair& pair) {
      const std::optional<Features>& left = features_.at(pair.left);
      const std::optional<Features>& right = features_.at(pair.right);
      if (left && right) {
        PairEvidence& found = pairs_.at({pair.left, pair.right});
        found.matches = static_cast<int>(coherent_matches(match_features(*left, *right)).size());
        found.is_textured =
            std::min(left->positions.size(), right->positions.size()) >= min_features;
      }
    });
  }
}

}  // namespace stereofuse
