#pragma once

#include <mutex>
#include <vector>

#include "batch/plan.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

/// Sums the progress of a plan's steps. The frames still to come are judged by the inputs' sizes.
/// Safe to call from many threads.
class OverallProgress {
 public:
  OverallProgress(const Plan& plan, const JobControl& control);

  void advance(std::size_t step, const Progress& progress);
  void finish(std::size_t step);

 private:
  struct Part {
    double weight = 0;       ///< In bytes of input.
    double frame_worth = 0;  ///< A frame that is solved and then rendered counts once.
    double frames = 0;
    double fraction = 0;
  };

  void move(Part& part, double frames, double fraction);

  const JobControl& control_;
  std::mutex mutex_;
  std::vector<Part> parts_;
  double weight_ = 0;
  double weight_done_ = 0;
  double frames_ = 0;
};

}  // namespace stereofuse
