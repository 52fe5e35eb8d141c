#include "batch/running/step_command.hpp"

#include <fmt/format.h>

#include <cmath>

#include "batch/job_flags.hpp"
#include "batch/state/batch_folder.hpp"
#include "batch/state/take_names.hpp"
#include "pipeline/io/output/picture_plan.hpp"
#include "pipeline/solve/solve_file.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

struct Segmentation {
  std::int64_t frames = 0;
  std::int64_t length = 1;

  [[nodiscard]] bool has(int segment) const { return segment * length < frames; }
};

Segmentation segmentation_of(const Plan& plan, std::size_t take) {
  const SolveReader solve(solve_file_of(plan, take));
  const SolveSummary& summary = solve.summary();
  const Rational rate = summary.views.at(summary.reference.view).frame_rate;
  const double minimum = std::max(static_cast<double>(summary.frames) / plan.takes[take].segments,
                                  std::round(plan.segment_seconds * rate.value()));
  // A video for TV keeps one frame in so many, counted from the start of each part.
  const double step = television_frame_step(rate);
  return {summary.frames, std::llround(std::ceil(minimum / step) * step)};
}

fs::path output_of(const Plan& plan, const Step& step) {
  const Take& take = plan.takes[step.take];
  return step_folder(plan, step) / (take.name + take.format);
}

class StepWords {
 public:
  StepWords(const Plan& plan, int threads)
      : words_{plan.program, std::string(name_of(plan.job)), "--json", "--quiet"} {
    add("threads", std::to_string(threads));
  }

  void add(std::string_view flag, const std::string& value) {
    words_.push_back(fmt::format("--{}={}", flag, value));
  }

  std::vector<std::string> with_sources(const Take& take, BatchJob job) && {
    if (job == BatchJob::fuse && take.sources.size() == 2) {
      add("detail", take.sources[0]);
      add("colour", take.sources[1]);
    } else {
      words_.emplace_back("--");
      words_.insert(words_.end(), take.sources.begin(), take.sources.end());
    }
    return std::move(words_);
  }

 private:
  std::vector<std::string> words_;
};

}  // namespace

fs::path solve_file_of(const Plan& plan, std::size_t take) {
  const TakeOption option{.value =
                              value_of("save-solve", plan.takes[take].options).value_or("solve")};
  return step_folder(plan, {take, Stage::solve}) / output_name(plan.takes[take], option);
}

std::vector<std::string> step_command(const Plan& plan, const Step& step, int threads) {
  const Take& take = plan.takes[step.take];
  const bool analyses = step.stage == Stage::whole || step.stage == Stage::solve;
  StepWords words(plan, threads);
  const JobFlags job(plan.job);
  for (const TakeOption& option : take.options) {
    if (analyses || job.flag(option.name).phase == Flag::Phase::render) {
      words.add(option.name, option.role == Flag::Role::output_file
                                 ? (step_folder(plan, step) / output_name(take, option)).native()
                                 : option.value);
    }
  }
  if (analyses && can_be_judged(plan.job, take.options)) {
    words.add("verdict", "true");
  }
  if (!take.format.empty()) {
    words.add("output", output_of(plan, step));
  }
  if (step.stage == Stage::solve) {
    words.add("solve-only", "true");
    words.add("save-solve", solve_file_of(plan, step.take));
  } else if (step.stage != Stage::whole) {
    const Segmentation segments = segmentation_of(plan, step.take);
    words.add("solve", solve_file_of(plan, step.take));
    if (step.stage == Stage::join) {
      for (int segment = 0; segments.has(segment); ++segment) {
        words.add("join", output_of(plan, {step.take, Stage::render, segment}));
      }
    } else if (segments.has(step.segment)) {
      words.add("start", std::to_string(step.segment * segments.length));
      words.add("frames", std::to_string(segments.length));
      words.add("audio", "none");
    } else {
      return {};
    }
  }
  return std::move(words).with_sources(take, plan.job);
}

}  // namespace stereofuse
