#include "batch/running/local_run.hpp"

#include <fmt/format.h>

#include <condition_variable>
#include <exception>
#include <list>
#include <mutex>
#include <numeric>
#include <set>
#include <thread>

#include "batch/running/machine_share.hpp"
#include "batch/running/overall_progress.hpp"
#include "batch/running/perform_step.hpp"

namespace stereofuse {
namespace {

/// Hands out the steps in order, each once the earlier stages of its take have ended.
class StepQueue {
 public:
  explicit StepQueue(const Plan& plan)
      : steps_(plan.steps), waiting_(steps_.size()), unfinished_(plan.takes.size()) {
    std::iota(waiting_.begin(), waiting_.end(), 0);
    for (const Step& step : steps_) {
      unfinished_[step.take].insert(step.stage);
    }
  }

  /// Nothing when all are handed out.
  std::optional<std::size_t> next() {
    std::unique_lock lock(mutex_);
    while (!waiting_.empty()) {
      const auto ready = std::ranges::find_if(waiting_, [&](std::size_t index) {
        return *unfinished_[steps_[index].take].begin() == steps_[index].stage;
      });
      if (ready != waiting_.end()) {
        const std::size_t index = *ready;
        waiting_.erase(ready);
        return index;
      }
      changed_.wait(lock);
    }
    return std::nullopt;
  }

  /// If that was a take's last step, returns how many takes have now ended.
  std::optional<int> finish(const Step& step) {
    const std::scoped_lock lock(mutex_);
    std::multiset<Stage>& stages = unfinished_[step.take];
    stages.erase(stages.find(step.stage));
    changed_.notify_all();
    return stages.empty() ? std::optional(++takes_ended_) : std::nullopt;
  }

  void abandon(const std::exception_ptr& cause) {
    const std::scoped_lock lock(mutex_);
    waiting_.clear();
    cause_ = cause;
    changed_.notify_all();
  }

  void throw_if_abandoned() const {
    if (cause_) {
      std::rethrow_exception(cause_);
    }
  }

 private:
  const std::vector<Step>& steps_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::list<std::size_t> waiting_;
  std::vector<std::multiset<Stage>> unfinished_;
  int takes_ended_ = 0;
  std::exception_ptr cause_;
};

void announce(const Take& take, const Record& record, const std::string& count,
              const JobControl& control) {
  for (const std::string& warning : record.warnings) {
    control.warn(fmt::format("{}: {}", take.name, warning));
  }
  if (record.has_succeeded()) {
    control.note(fmt::format("{}: {} is done", count, take.name));
  } else {
    control.warn(fmt::format("{}: {} failed: {}", count, take.name, record.error));
  }
}

}  // namespace

void run_locally(const Plan& plan, int jobs, const JobControl& control) {
  const int workers = steps_at_once(plan, jobs, control);
  const auto takes = std::ranges::count(plan.takes, false, &PlannedTake::was_done);
  StepQueue queue(plan);
  OverallProgress overall(plan, control);
  const auto work = [&] {
    try {
      while (const std::optional<std::size_t> next = queue.next()) {
        const std::size_t index = *next;
        const Step& step = plan.steps[index];
        const JobControl own{
            .threads = (control.thread_count() + workers - 1) / workers,
            .on_progress = [&](const Progress& progress) { overall.advance(index, progress); },
            .stop_requested = control.stop_requested};
        const Record record = perform_step(plan, step, own);
        overall.finish(index);
        if (const std::optional<int> ended = queue.finish(step)) {
          announce(plan.takes[step.take], record, fmt::format("{} of {}", *ended, takes), control);
        }
      }
    } catch (...) {
      queue.abandon(std::current_exception());
    }
  };
  {
    std::vector<std::jthread> threads(workers);
    std::ranges::generate(threads, [&] { return std::jthread(work); });
  }
  queue.throw_if_abandoned();
}

}  // namespace stereofuse
