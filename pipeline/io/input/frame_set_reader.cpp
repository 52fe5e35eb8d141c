#include "pipeline/io/input/frame_set_reader.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/parallel_for_each.h>

#include <algorithm>

#include "core/image/frame_conversion.hpp"
#include "core/text/phrases.hpp"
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
};

std::vector<Feed> group_by_track(std::span<const View> views, std::span<const ViewClock> clocks) {
  std::vector<Feed> feeds;
  for (std::size_t v = 0; v < views.size(); ++v) {
    const auto shared = std::ranges::find_if(feeds, [&](const Feed& feed) {
      return views[feed.views.front()].track == views[v].track &&
             feed.clock.start == clocks[v].start && feed.clock.speed == clocks[v].speed;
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

  void read(Feed& feed, FrameSet& set) const {
    const double time = static_cast<double>(set.index) / timeline.frame_rate.value();
    const TimedFrame* stored = feed.cursor->move_to(feed.clock.view_time(time));
    feed.has_ended = stored == nullptr;
    if (feed.has_ended) {
      return;
    }
    const ViewInfo& leader = views[timeline.leading_view].info;
    const double shape = display_aspect(leader.size, leader.pixel_aspect);
    for (const std::size_t v : feed.views) {
      const TimedFrame view = view_in(*stored, views[v], feed.recycler);
      set.frames[v] = converted(timeline.crops_to_leading_view
                                    ? cropped_to_shape(view.frame, view.pixel_aspect, shape)
                                    : view.frame.share(),
                                format, feed.recycler);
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
  for (Feed& feed : state_->feeds) {
    const ReadOptions options{feed.clock.view_time(0), threads,
                              [&job = state_->control] { job.throw_if_stopped(); }};
    feed.cursor = std::make_unique<TrackCursor>(
        state_->view_of(feed), feed.clock.speed / timeline.frame_rate.value(), options);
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
      ++state.index;
      return set;
    }
  }
  state.finish();
  return std::nullopt;
}

}  // namespace stereofuse
