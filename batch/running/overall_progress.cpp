#include "batch/running/overall_progress.hpp"

#include <algorithm>
#include <cmath>

namespace stereofuse {
namespace {

double bytes_of(const Take& take) {
  double sum = 1;
  for (const std::filesystem::path& file : take.files) {
    std::error_code unreadable;
    const std::uintmax_t bytes = std::filesystem::file_size(file, unreadable);
    sum += unreadable ? 0 : static_cast<double>(bytes);
  }
  return sum;
}

double share_of_the_work(Stage stage) {
  switch (stage) {
    case Stage::solve:
      return 0.25;
    case Stage::render:
      return 0.75;
    case Stage::join:
      return 0;
    default:
      return 1;
  }
}

}  // namespace

OverallProgress::OverallProgress(const Plan& plan, const JobControl& control) : control_(control) {
  for (const Step& step : plan.steps) {
    const PlannedTake& take = plan.takes[step.take];
    const double worth = share_of_the_work(step.stage);
    parts_.push_back(
        {worth * bytes_of(take) / (step.stage == Stage::render ? take.segments : 1), worth});
    weight_ += parts_.back().weight;
  }
}

void OverallProgress::advance(std::size_t step, const Progress& progress) {
  const auto done = static_cast<double>(progress.frames_done);
  const auto expected = static_cast<double>(progress.frames_expected.value_or(0));
  const std::scoped_lock lock(mutex_);
  move(parts_[step], done, expected > 0 ? std::min(1.0, done / expected) : 0);
}

void OverallProgress::finish(std::size_t step) {
  const std::scoped_lock lock(mutex_);
  move(parts_[step], std::max(1.0, parts_[step].frames), 1);
}

void OverallProgress::move(Part& part, double frames, double fraction) {
  frames_ += part.frame_worth * (frames - part.frames);
  weight_done_ += part.weight * (fraction - part.fraction);
  part.frames = frames;
  part.fraction = fraction;
  control_.report({std::llround(frames_),
                   weight_done_ > 0 ? std::optional(std::llround(frames_ * weight_ / weight_done_))
                                    : std::nullopt});
}

}  // namespace stereofuse
