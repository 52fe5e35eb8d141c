#include "stereo/sync/feature_signal.hpp"

#include <opencv2/imgproc.hpp>
#include <utility>

#include "core/image/opencv_view.hpp"

namespace stereofuse {

void remove_trend(FeatureSignal& signal, double seconds) {
  const int radius = std::max(1, static_cast<int>(seconds * signal.rate / 2));
  Image<float> rest({std::max(0, signal.length() - 2 * radius), signal.values.height()});
  if (!rest.empty()) {
    const cv::Mat values = as_mat(signal.values);
    cv::Mat trend;
    cv::blur(values, trend, {2 * radius + 1, 1});
    const cv::Range inner(radius, radius + rest.width());
    cv::subtract(values.colRange(inner), trend.colRange(inner), as_mat(rest));
  }
  signal.start += radius / signal.rate;
  signal.values = std::move(rest);
}

FeatureSignal slowed(const FeatureSignal& signal, double speed) {
  const Size size{static_cast<int>((signal.length() - 1) / speed) + 1, signal.values.height()};
  FeatureSignal result{signal.start, signal.rate, Image<float>(size)};
  for (int channel = 0; channel < size.height; ++channel) {
    for (int i = 0; i < size.width; ++i) {
      result.values(i, channel) =
          signal.values.interpolate({static_cast<float>(i * speed), static_cast<float>(channel)});
    }
  }
  return result;
}

}  // namespace stereofuse
