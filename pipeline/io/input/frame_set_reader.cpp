#include "pipeline/io/input/frame_set_reader.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/parallel_for_each.h>

#include <algorithm>

#include "core/image/frame_conversion.hpp"
#include "core/text/phrases.hpp"
#include "fusion/retime/interpolate_frames.hpp"
#include "pipeline/io/input/track_cursor.hpp"
#include "pipeline/io/input/view_reader.hpp"

namespace stereofuse {
namespace {

/// One decoder, and the views that are taken from its frames.
struct Feed {
  std::vector<std::size_t> views;
  ViewClock clock;
  std::unique_ptr<TrackCursor> cursor;
  FrameRecycler recycler;
  bool has_ended = false;
  bool is_retimed = false;  ///< On the latest frame.
  double lateness = 0;      ///< Of the latest frame, on the view's clock.
};

std::vector<Feed> group_by_track(std::span<const View> views, std::span<const ViewClock> clocks) {
  std::vector<Feed> feeds;
  for (std::size_t v = 0; v < views.size(); ++v) {
    const auto shared = std::ranges::find_if(feeds, [&](const Feed& feed) {
      return views[feed.views.front()].track == views[v].track && feed.clock == clocks[v];
    });
    if (shared != feeds.end()) {
      shared->views.push_back(v);
    } else {
      feeds.push_back({{v}, clocks[v]});
    }
  }
  return feeds;
}

}  // namespace

struct FrameSetReader::State {
  std::vector<View> views;
  Timeline timeline;
  PixelFormat format;
  JobControl control;
  std::vector<Feed> feeds;
  std::int64_t index = 0;
  bool finished = false;

  [[nodiscard]] const View& view_of(const Feed& feed) const { return views[feed.views.front()]; }

  [[nodiscard]] bool leads(const Feed& feed) const {
    return std::ranges::count(feed.views, timeline.leading_view) > 0;
  }
  [[nodiscard]] double time() const {
    return static_cast<double>(index) / timeline.frame_rate.value();
  }

  Frame prepared(const TimedFrame& stored, std::size_t v, Feed& feed) const {
    const ViewInfo& leader = views[timeline.leading_view].info;
    const TimedFrame view = view_in(stored, views[v], feed.recycler);
    return converted(timeline.crops_to_leading_view
                         ? cropped_to_shape(view.frame, view.pixel_aspect,
                                            display_aspect(leader.size, leader.pixel_aspect))
                         : view.frame.share(),
                     format, feed.recycler);
  }

  void read(Feed& feed, FrameSet& set) const {
    const double wanted = feed.clock.view_time(time());
    const TimedFrame* stored = feed.cursor->move_to(wanted);
    feed.has_ended = stored == nullptr;
    if (!feed.has_ended) {
      feed.lateness = stored->time - wanted;
      for (const std::size_t v : feed.views) {
        set.frames[v] = prepared(*stored, v, feed);
      }
    }
  }

  /// `lateness` is that of the leading view's frame.
  void retime(Feed& feed, double lateness, FrameSet& set) const {
    // A sync is no surer than this fraction of a frame, and a longer wait is no motion.
    constexpr double min_phase = 0.12;
    constexpr double longest_step = 0.5;
    feed.is_retimed = false;
    const auto [before, after] = feed.cursor->neighbours();
    if (leads(feed) || before == nullptr || after == nullptr ||
        after->time - before->time > longest_step ||
        feed.clock.gap_at(time()) > longest_bridged_gap) {
      return;
    }
    // The frames on either side of a pause are neighbours only in the file.
    if (feed.clock.common_time(after->time) - feed.clock.common_time(before->time) >
        after->time - before->time + longest_bridged_gap) {
      return;
    }
    const double phase =
        (feed.clock.view_time(time()) + lateness - before->time) / (after->time - before->time);
    for (std::size_t i = 0; i < feed.views.size() && phase >= min_phase && phase <= 1 - min_phase;
         ++i) {
      const std::size_t v = feed.views[i];
      Frame between = feed.recycler.take(set.frames[v].size(), format);
      if (interpolate_frames(prepared(*before, v, feed), prepared(*after, v, feed),
                             static_cast<float>(phase), between)) {
        set.frames[v] = std::move(between);
        feed.is_retimed = true;
      }
    }
  }

  void settle_timing(FrameSet& set) {
    if (timeline.retimes) {
      const Feed& leader =
          *std::ranges::find_if(feeds, [&](const Feed& feed) { return leads(feed); });
      const double lateness = leader.lateness;
      if (leader.clock.gap_at(time()) == 0) {
        tbb::parallel_for_each(feeds, [&](Feed& feed) { retime(feed, lateness, set); });
        set.timing.is_retimed = std::ranges::any_of(feeds, &Feed::is_retimed);
      }
    }
    for (std::size_t v = 0; v < views.size(); ++v) {
      if (timeline.clocks[v].gap_at(time()) > longest_bridged_gap) {
        set.timing.missing_views.push_back(static_cast<int>(v));
      }
    }
  }

  void refuse_damage_if_strict() const {
    for (const Feed& feed : feeds) {
      if (const auto damage = view_of(feed).strict ? feed.cursor->damage() : std::nullopt) {
        throw FileError(view_of(feed).name, *damage + " (an error under `strict`)");
      }
    }
  }

  void finish() {
    finished = true;
    const auto ended = std::ranges::find(feeds, true, &Feed::has_ended);
    const auto longer = std::ranges::find(feeds, false, &Feed::has_ended);
    if (index == 0 && ended != feeds.end()) {
      throw FileError(view_of(*ended).name, "it ends before the first frame asked for");
    }
    for (const Feed& feed : feeds) {
      if (const std::optional<std::string> damage = feed.cursor->damage()) {
        control.warn(view_of(feed).name + ": " + *damage);
      }
    }
    if (ended != feeds.end() && longer != feeds.end()) {
      control.note(fmt::format("{} ends after {}, so the rest of {} is left out",
                               view_of(*ended).name, counted(index, "frame"),
                               view_of(*longer).name));
    }
  }
};

FrameSetReader::FrameSetReader(std::span<const View> views, const Timeline& timeline,
                               const PixelFormat& format, const JobControl& control)
    : state_(std::make_unique<State>(State{{views.begin(), views.end()},
                                           timeline,
                                           format,
                                           control,
                                           group_by_track(views, timeline.clocks)})) {
  const int threads = std::max(1, control.thread_count() / static_cast<int>(state_->feeds.size()));
  // Decoders without threads of their own would leave a core idle while a set waits for the last of
  // them. A thread more for each is harmless only where the job may use every core anyway.
  const int cores = JobControl().thread_count();
  const auto pace =
      threads == 1 && cores > 1 && control.thread_count() >= cores && timeline.frames_expected != 1
          ? TrackCursor::Pace::ahead
          : TrackCursor::Pace::on_demand;
  for (Feed& feed : state_->feeds) {
    const bool may_retime = timeline.retimes && !state_->leads(feed);
    const double lead_in = may_retime ? 1 / state_->view_of(feed).info.frame_rate.value() : 0;
    const ReadOptions options{
        std::max(feed.clock.view_time(0) - lead_in, std::min(feed.clock.view_time(0), 0.0)),
        threads, [&job = state_->control] { job.throw_if_stopped(); }};
    feed.cursor = std::make_unique<TrackCursor>(
        state_->view_of(feed), feed.clock.speed / timeline.frame_rate.value(), options, pace);
    if (may_retime) {
      feed.cursor->keep_previous();
    }
  }
}

FrameSetReader::~FrameSetReader() = default;

std::optional<FrameSet> FrameSetReader::next() {
  State& state = *state_;
  if (state.finished) {
    return std::nullopt;
  }
  if (state.index != state.timeline.frame_limit) {
    FrameSet set{state.index, std::vector<Frame>(state.views.size())};
    tbb::parallel_for_each(state.feeds, [&](Feed& feed) { state.read(feed, set); });
    state.refuse_damage_if_strict();
    if (std::ranges::none_of(state.feeds, &Feed::has_ended)) {
      state.settle_timing(set);
      ++state.index;
      return set;
    }
  }
  state.finish();
  return std::nullopt;
}

}  // namespace stereofuse
