#include "stereo/sync/trace.hpp"

#include <opencv2/imgproc.hpp>
#include <utility>

#include "core/opencv_view.hpp"

namespace stereofuse {

void remove_trend(Trace& trace, double seconds) {
  const int reach = std::max(1, static_cast<int>(seconds * trace.rate / 2));
  Image<float> rest({std::max(0, trace.length() - 2 * reach), trace.values.height()});
  if (!rest.empty()) {
    const cv::Mat values = as_mat(trace.values);
    cv::Mat trend;
    cv::blur(values, trend, {2 * reach + 1, 1});
    const cv::Range inner(reach, reach + rest.width());
    cv::subtract(values.colRange(inner), trend.colRange(inner), as_mat(rest));
  }
  trace.start += reach / trace.rate;
  trace.values = std::move(rest);
}

Trace slowed(const Trace& trace, double speed) {
  const Size size{static_cast<int>((trace.length() - 1) / speed) + 1, trace.values.height()};
  Trace result{trace.start, trace.rate, Image<float>(size)};
  for (int channel = 0; channel < size.height; ++channel) {
    for (int i = 0; i < size.width; ++i) {
      result.values(i, channel) =
          trace.values.interpolate({static_cast<float>(i * speed), static_cast<float>(channel)});
    }
  }
  return result;
}

}  // namespace stereofuse
