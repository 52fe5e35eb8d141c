#include "fusion/flow/texture.hpp"

#include <opencv2/imgproc.hpp>
#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"
#include "fusion/flow/dense_flow.hpp"

namespace stereofuse {
namespace {

constexpr float codes_per_deviation = 45;

Image<float> patch_mean_square(const GreyBytes& first, cv::InputArray second) {
  cv::Mat difference;
  cv::absdiff(as_mat(first), second, difference);
  Image<float> means(first.size());
  cv::Mat values = as_mat(means);
  difference.convertTo(values, CV_32F, 1 / codes_per_deviation);
  cv::multiply(values, values, values);
  cv::blur(values, values, {5, 5});
  return means;
}

}  // namespace

GreyBytes texture_of(const Image<float>& levels, int window) {
  constexpr float black = 0.05F;
  constexpr float noise = 0.025F;  // In the logarithm; fainter patterns count as flat.
  cv::Mat detail = cv::max(as_mat(levels), 0) + black;
  cv::log(detail, detail);
  cv::Mat around;
  cv::blur(detail, around, {window, window});
  detail -= around;
  cv::blur(detail.mul(detail), around, {window, window});
  cv::sqrt(around + square(noise), around);
  cv::divide(detail, around, detail);
  GreyBytes texture(levels.size());
  detail.convertTo(as_mat(texture), CV_8U, codes_per_deviation, 128);
  return texture;
}

Image<float> patch_misfit(const GreyBytes& from, const GreyBytes& to, const Image<Point>& flow) {
  return patch_mean_square(from, as_mat(along_flow(to, flow)));
}

Image<float> texture_energy(const GreyBytes& texture) {
  return patch_mean_square(texture, cv::Scalar(128));
}

}  // namespace stereofuse
