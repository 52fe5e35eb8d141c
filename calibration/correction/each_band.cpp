#include "calibration/correction/each_band.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <stdexcept>

namespace stereofuse {

void for_each_band(const Frame& source, const Frame& target,
                   const std::function<void(int, int)>& work) {
  if (source.size() != target.size() || source.format().depth != target.format().depth ||
      source.format().subsampling != target.format().subsampling) {
    throw std::invalid_argument("a change of colours changes neither size nor format");
  }
  constexpr int rows_per_task = 64;
  tbb::parallel_for(tbb::blocked_range<int>(0, source.plane_size(1).height, rows_per_task),
                    [&](const tbb::blocked_range<int>& rows) { work(rows.begin(), rows.end()); });
}

}  // namespace stereofuse
