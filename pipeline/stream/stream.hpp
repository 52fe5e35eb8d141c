#pragma once

#include <oneapi/tbb/parallel_pipeline.h>

#include <algorithm>
#include <deque>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include "core/job_control.hpp"
#include "pipeline/io/output/output_writer.hpp"
#include "pipeline/stream/front_end/front_end.hpp"

namespace stereofuse {

/// What the engine asks of a job. The const steps run on many frames at once; the others take the
/// frames one by one, in order, each step on its own thread.
template <typename Job>
concept StreamJob =
    requires(Job job, const Job shared, const FrameSet frames, typename Job::Study study) {
      /// A cheap first look at one moment.
      { shared.glance(frames) } -> std::same_as<typename Job::Study>;
      /// Relates it to the moments before, and so settles how closely it is to be examined.
      job.classify(frames, study);
      shared.examine(frames, study);
      job.learn(std::move(study));
      /// For the oldest moment not yet decided, once `look_ahead` more are learnt or the input has
      /// ended.
      { job.decide(frames) } -> std::same_as<typename Job::Decision>;
      { shared.look_ahead() } -> std::same_as<int>;
    };

/// Stands for the delivery of a job that only looks, and so needs no `draw`.
struct NoOutput {};

/// Enough to keep the threads busy while one of them fits a model. Large frames make do with fewer,
/// since each is work for several threads.
constexpr std::size_t moments_in_flight(std::size_t threads, std::size_t bytes_per_frame_set) {
  constexpr std::size_t memory_budget = 128 << 20;
  const std::size_t minimum = std::min<std::size_t>(threads + 1, 6);
  const std::size_t maximum = std::min<std::size_t>(2 * threads + 2, 16);
  return std::clamp(memory_budget / bytes_per_frame_set, minimum, maximum);
}

/// Decodes, analyses, draws and encodes side by side, with a bounded number of frames in memory.
template <StreamJob Job, typename Output>
void run_stream(FrontEnd& reader, Job& job, Output& writer,
                std::optional<std::int64_t> frames_expected, const JobControl& control) {
  constexpr bool draws = !std::is_same_v<std::remove_const_t<Output>, NoOutput>;
  // A ticket enters with one moment and leaves with the one `look_ahead` earlier. After the input
  // ends, empty tickets fetch the moments that still wait.
  struct Ticket {
    std::optional<FrameSet> frames;
    typename Job::Study study;
    typename Job::Decision decision;
    Canvas canvas;
  };
  using Handle = std::unique_ptr<Ticket>;
  const auto step = [](tbb::filter_mode mode, auto work) {
    return tbb::make_filter<Handle, Handle>(mode, [work](Handle ticket) {
      if (ticket->frames) {
        work(*ticket);
      }
      return ticket;
    });
  };
  constexpr auto in_order = tbb::filter_mode::serial_in_order;
  constexpr auto parallel = tbb::filter_mode::parallel;

  bool ended = false;
  int left_waiting = 0;
  const auto read = [&](tbb::flow_control& flow) {
    control.throw_if_stopped();
    auto ticket = std::make_unique<Ticket>();
    ticket->frames = ended ? std::nullopt : reader.next();
    ended = !ticket->frames;
    if (!ended) {
      left_waiting = std::min(left_waiting + 1, job.look_ahead());
    } else if (left_waiting-- == 0) {
      flow.stop();
    }
    return ticket;
  };

  std::deque<FrameSet> waiting;
  const auto decide = [&](Handle ticket) {
    control.throw_if_stopped();
    if (std::optional<FrameSet> arrived = std::exchange(ticket->frames, std::nullopt)) {
      waiting.push_back(std::move(*arrived));
      job.learn(std::move(ticket->study));
      if (std::ssize(waiting) <= job.look_ahead()) {
        return ticket;
      }
    }
    ticket->frames = std::move(waiting.front());
    waiting.pop_front();
    ticket->decision = job.decide(*ticket->frames);
    return ticket;
  };

  const auto draw = [&](Ticket& ticket) {
    if constexpr (draws) {
      ticket.canvas = writer.new_canvas();
      std::as_const(job).draw(*ticket.frames, ticket.decision, ticket.canvas);
    }
    ticket.frames->frames.clear();
  };
  const auto write = [&](Handle ticket) {
    if (ticket->frames) {
      control.throw_if_stopped();
      if constexpr (draws) {
        writer.write(std::move(ticket->canvas));
      }
      control.report({ticket->frames->index + 1, frames_expected});
    }
  };

  tbb::parallel_pipeline(
      moments_in_flight(control.thread_count(), reader.bytes_per_frame_set()),
      tbb::make_filter<void, Handle>(in_order, read) &
          step(parallel, [&](Ticket& ticket) { ticket.study = job.glance(*ticket.frames); }) &
          step(in_order, [&](Ticket& ticket) { job.classify(*ticket.frames, ticket.study); }) &
          step(parallel, [&](Ticket& ticket) { job.examine(*ticket.frames, ticket.study); }) &
          tbb::make_filter<Handle, Handle>(in_order, decide) & step(parallel, draw) &
          tbb::make_filter<Handle, void>(in_order, write));
}

}  // namespace stereofuse
