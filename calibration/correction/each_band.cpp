#include "calibration/correction/each_band.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <stdexcept>

namespace stereofuse {

void for_each_band(const Frame& source, const Frame& target,
                   const std::function<void(int, int)>& work) {
  if (source.size() != target.size() || source.format().depth != target.format().depth ||
      source.format().subsampling != target.format().subsampling) {
    throw std::invalid_argument("a change of colours changes neither size nor format");
  }
  // Bands of one size, as kernels pair rows, and must pair the same ones at any thread count.
  constexpr int band = 32;
  const int rows = source.plane_size(1).height;
  tbb::parallel_for(0, rows, band, [&](int first) { work(first, std::min(first + band, rows)); });
}

}  // namespace stereofuse
