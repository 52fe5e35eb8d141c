#include "core/thread_limit.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <opencv2/core/utility.hpp>

namespace stereofuse {

void with_thread_limit(const JobControl& control, const std::function<void()>& work) {
  // Frames already run side by side, and some of OpenCV's results depend on its own thread count.
  cv::setNumThreads(1);
  tbb::task_arena(std::min(control.thread_count(), tbb::info::default_concurrency())).execute(work);
}

}  // namespace stereofuse
