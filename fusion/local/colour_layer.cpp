#include "fusion/local/colour_layer.hpp"

#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"
#include "core/image/plane_view.hpp"
#include "core/image/sample_coding.hpp"

namespace stereofuse {
namespace {

/// One plane's share of a layer's colours, in codes, at that plane's size.
cv::Mat enlarged(const Proxy& colours, Rgb codes_from_colour, cv::Size size) {
  const Image<float> codes =
      colours.map([&](Rgb colour) { return dot(codes_from_colour, colour); });
  cv::Mat large;
  cv::resize(as_mat(codes), large, size, 0, 0,
             codes.width() > size.width ? cv::INTER_AREA : cv::INTER_CUBIC);
  return large;
}

}  // namespace

void add_layer(const ColourLayer& layer, const Frame& frame) {
  if (layer.offset.empty()) {
    return;
  }
  const SampleCoding coding(frame.format());
  Image<float> guide;
  for (int plane = 0; plane < 3; ++plane) {
    cv::Mat samples = as_mat(frame, plane);
    cv::Mat change = enlarged(layer.offset, coding.codes_from_colour[plane], samples.size());
    if (!layer.slope.empty()) {
      if (plane == 0) {
        guide = make_grey_proxy(frame, frame.size());
      } else if (guide.size() != frame.plane_size(plane)) {
        Image<float> smaller(frame.plane_size(plane));
        cv::resize(as_mat(guide), as_mat(smaller), samples.size(), 0, 0, cv::INTER_AREA);
        guide = std::move(smaller);
      }
      cv::accumulateProduct(enlarged(layer.slope, coding.codes_from_colour[plane], samples.size()),
                            as_mat(guide), change);
    }
    cv::accumulate(samples, change);
    cv::min(change, frame.format().max_code(), change);
    change.convertTo(samples, samples.type());
  }
}

}  // namespace stereofuse
