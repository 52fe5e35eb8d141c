#include <benchmark/benchmark.h>

#include <opencv2/features2d.hpp>

#include "core/image/opencv_view.hpp"
#include "core/image/proxy.hpp"
#include "fusion/features/surf/surf.hpp"
#include "samples/scene/scene.hpp"

namespace stereofuse {
namespace {

constexpr int feature_count = 2000;

const GreyBytes& picture() {
  constexpr Size size{1280, 720};
  static const GreyBytes bytes =
      brightness_ranks(make_grey_proxy(sample::Scene(size).render(sample::Eye::left, 0), size));
  return bytes;
}

void our_surf(benchmark::State& state) {
  const GreyBytes& bytes = picture();
  while (state.KeepRunning()) {
    state.counters["features"] =
        static_cast<double>(surf::find_features(bytes, feature_count).size());
  }
}

void opencv_sift(benchmark::State& state) {
  const cv::Mat bytes = as_mat(picture());
  while (state.KeepRunning()) {
    std::vector<cv::KeyPoint> points;
    cv::Mat descriptors;
    cv::SIFT::create(feature_count)->detectAndCompute(bytes, cv::noArray(), points, descriptors);
    state.counters["features"] = static_cast<double>(points.size());
  }
}

BENCHMARK(our_surf)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK(opencv_sift)->Unit(benchmark::kMillisecond)->UseRealTime();

}  // namespace
}  // namespace stereofuse
