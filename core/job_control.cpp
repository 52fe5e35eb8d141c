#include "core/job_control.hpp"

#include <oneapi/tbb/info.h>

namespace stereofuse {

int JobControl::thread_count() const {
  return threads > 0 ? threads : tbb::info::default_concurrency();
}

}  // namespace stereofuse
