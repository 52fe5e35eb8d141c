#include "fusion/flow/colour_pairs.hpp"

#include <cmath>

#include <opencv2/imgproc.hpp>

#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

Proxy softened(const Proxy& picture, double sigma = 1.1) {
  const int side = 2 * static_cast<int>(2 * sigma) + 1;
  Proxy soft(picture.size());

  cv::GaussianBlur(as_mat(picture), as_mat(soft), {side, side}, sigma);
  return soft;
}

/// The mean squared change of the channels over one pixel.
float roughness(const Proxy& picture, int x, int y) {
  const Rgb centre = picture(x, y);
  float sum = 0;
  for (const Rgb neighbour :
       {picture(std::max(x - 1, 0), y), picture(std::min(x + 1, picture.width() - 1), y),
        picture(x, std::max(y - 1, 0)), picture(x, std::min(y + 1, picture.height() - 1))}) {
    sum += dot(neighbour - centre, neighbour - centre);
  }
  return sum / 6;
}

/// Whether what is light in one picture is light in the other, as it is of the same points.
bool brightness_agrees(const ColourPairs& pairs) {
  constexpr double min_correlation = 0.6;
  cv::Mat_<float> first;
  cv::Mat_<float> second;
  for (const ColourPair& pair : pairs) {
    first.push_back(luma(pair.first.colour));
    second.push_back(luma(pair.second.colour));
  }
  first -= cv::mean(first);
  second -= cv::mean(second);
  return first.dot(second) > min_correlation * cv::norm(first) * cv::norm(second);
}

}  // namespace

ColourPairs pair_colours(const Proxy& first, const Proxy& second, const PointMatches& landmarks) {
  // A landmark is a small detail, which shows more contrast to the nearer or sharper camera. Its
  // surroundings compare more fairly, though still less so than a smooth surface.
  constexpr double radius = 3.5;
  constexpr float weight = 0.2F;
  const Proxy soft_first = softened(first, radius);
  const Proxy soft_second = softened(second, radius);
  ColourPairs pairs;
  for (const PointMatch& landmark : landmarks) {
    pairs.push_back(
        {{soft_first.interpolate(pixel_at(landmark.first, first.size())), landmark.first},
         {soft_second.interpolate(pixel_at(landmark.second, second.size())), landmark.second},
         weight});
  }
  return !pairs.empty() && brightness_agrees(pairs) ? pairs : ColourPairs();
}

ColourPairs pair_colours(const Proxy& first, const Proxy& second,
                         const Correspondence& correspondence, int count) {
  constexpr float smooth = 0.012F;  // The slope, per pixel, that halves a weight.
  constexpr float min_weight = 0.01F;

  const Proxy soft_first = softened(first);
  const Proxy soft_second = softened(second);
  const Size size = first.size();
  const int step = std::max(
      1, static_cast<int>(std::lround(std::sqrt(static_cast<double>(size.area()) / count))));
  ColourPairs pairs;
  pairs.reserve(count);
  float tried = 0;
  float agreed = 0;
  for (int y = step / 2; y < size.height; y += step) {
    for (int x = step / 2; x < size.width; x += step) {
      const Correspondence::Match& match = correspondence.matches(x, y);
      const Point there = match.target;
      tried += match.consistency + match.similarity + match.texture > 0 ? 1 : 0;
      const float confidence =
          match.consistency * std::lerp(0.05F, 1.F, std::sqrt(match.similarity));
      if (confidence < min_weight) {
        continue;
      }
      agreed += match.consistency * std::sqrt(match.similarity);
      const float rough =
          roughness(soft_first, x, y) + roughness(soft_second, cvRound(there.x), cvRound(there.y));
      const float weight = confidence / (1 + rough / (2 * square(smooth)));
      if (weight >= min_weight) {
        pairs.push_back({{soft_first(x, y), normalise(point(x, y), size)},
                         {soft_second.interpolate(there), normalise(there, size)},
                         weight});
      }
    }
  }
  // Between unrelated pictures the two directions agree on a point or two in a hundred, by chance.
  constexpr float min_agreement = 0.04F;
  return agreed < min_agreement * tried ? ColourPairs() : pairs;
}

}  // namespace stereofuse
