#include "stereo/sharpness/relative_blur.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "core/image/frame_conversion.hpp"
#include "core/image/plane_view.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

constexpr int side = 32;
/// Band b holds b cycles across a patch. Those below the first are the window's own.
constexpr int first_band = 2;
constexpr int last_band = 9;
using Spectrum = std::array<float, side / 2 + 1>;

/// Luma, or green.
cv::Mat brightness_of(const Frame& frame) {
  return as_mat(frame, frame.format().matrix == Matrix::rgb ? 1 : 0);
}

std::optional<cv::Rect> patch_at(Point position, Size size) {
  const Point pixel = pixel_at(position, size);
  const cv::Rect patch(cvRound(pixel.x) - side / 2, cvRound(pixel.y) - side / 2, side, side);
  const bool is_inside = (patch & cv::Rect(0, 0, size.width, size.height)) == patch;
  return is_inside ? std::optional(patch) : std::nullopt;
}

/// The mean power in each band.
Spectrum spectrum_of(const cv::Mat& patch, float per_code) {
  static const cv::Mat window = [] {
    cv::Mat made;
    cv::createHanningWindow(made, {side, side}, CV_32F);
    return cv::Mat(made.mul(made));
  }();
  cv::Mat values;
  patch.convertTo(values, CV_32F, per_code);
  values -= values.dot(window) / cv::sum(window)[0];
  cv::Mat_<cv::Vec2f> waves;
  cv::dft(values.mul(window), waves, cv::DFT_COMPLEX_OUTPUT);
  Spectrum power{};
  Spectrum counts{};
  for (int y = 0; y <= side / 2; ++y) {
    for (int x = 0; x < side; ++x) {
      const int across = std::min(x, side - x);
      const int band = cvRound(std::sqrt(static_cast<float>(across * across + y * y)));
      if (band <= side / 2) {
        power[band] += waves(y, x).dot(waves(y, x));
        ++counts[band];
      }
    }
  }
  std::ranges::transform(power, counts, power.begin(), std::divides());
  return power;
}

struct PatchPair {
  std::array<cv::Rect, 2> patches;
  float detail = 0;
};

/// The matches that have most detail in both pictures, so that neither is favoured.
std::vector<PatchPair> detailed_patches(const std::array<cv::Mat, 2>& pictures, Size size,
                                        const PointMatches& matches) {
  constexpr std::size_t max_tried = 400;
  std::vector<PatchPair> pairs;
  for (const PointMatch& match : subsample(matches, max_tried)) {
    const auto first = patch_at(match.first, size);
    const auto second = patch_at(match.second, size);
    if (first && second) {
      const auto spread = [](const cv::Mat& patch) {
        cv::Scalar mean;
        cv::Scalar deviation;
        cv::meanStdDev(patch(cv::Rect(side / 4, side / 4, side / 2, side / 2)), mean, deviation);
        return static_cast<float>(deviation[0]);
      };
      pairs.push_back(
          {{*first, *second}, spread(pictures[0](*first)) * spread(pictures[1](*second))});
    }
  }
  std::ranges::stable_sort(pairs, std::greater(), &PatchPair::detail);
  pairs.resize(std::min(pairs.size(), std::max<std::size_t>(pairs.size() / 3, 24)));
  return pairs;
}

/// For each band, the logarithms of the second picture's power over the first's, in those patches
/// where both stand clear of their noise. The first band is taken as equal.
std::array<std::vector<float>, last_band + 1> band_ratios(
    std::span<const std::array<Spectrum, 2>> spectra) {
  constexpr float clear_of_noise = 3;
  // The finest band of the plainer patches holds little but noise.
  std::array<float, 2> noise{};
  for (int view = 0; view < 2; ++view) {
    std::vector<float> finest;
    finest.reserve(spectra.size());
    for (const auto& pair : spectra) {
      finest.push_back(pair[view][side / 2 - 1]);
    }
    noise[view] = quantile(std::move(finest), 0.25) + 1e-6F;
  }
  std::array<std::vector<float>, last_band + 1> ratios;
  for (const auto& pair : spectra) {
    const auto ratio_at = [&](int band) {
      return std::log((pair[1][band] - noise[1]) / (pair[0][band] - noise[0]));
    };
    for (int band = first_band; band <= last_band; ++band) {
      if (std::min(pair[0][band] / noise[0], pair[1][band] / noise[1]) < clear_of_noise) {
        break;
      }
      ratios[band].push_back(ratio_at(band) - ratio_at(first_band));
    }
  }
  return ratios;
}

}  // namespace

std::optional<float> relative_blur(const Frame& first, const Frame& second,
                                   const PointMatches& matches) {
  constexpr std::size_t min_patches = 10;
  Frame alike = second.share();
  if (second.size() != first.size() || second.format() != first.format()) {
    alike = Frame(first.size(), first.format());
    convert_frame(second, alike);
  }
  const std::array pictures{brightness_of(first), brightness_of(alike)};
  const float per_code = 1 / static_cast<float>(first.format().max_code());
  std::vector<std::array<Spectrum, 2>> spectra;
  for (const PatchPair& pair : detailed_patches(pictures, first.size(), matches)) {
    spectra.push_back({spectrum_of(pictures[0](pair.patches[0]), per_code),
                       spectrum_of(pictures[1](pair.patches[1]), per_code)});
  }
  if (spectra.size() < min_patches) {
    return std::nullopt;
  }
  // A Gaussian scales power by exp(-(2 pi sigma f)^2), so the ratios lie on a line over f^2.
  const auto ratios = band_ratios(spectra);
  const std::size_t enough = std::max(min_patches, ratios[first_band].size() / 2);
  float along = 0;
  float length = 0;
  for (int band = first_band + 1; band <= last_band && ratios[band].size() >= enough; ++band) {
    const float rise = square(2 * std::numbers::pi_v<float> / side) *
                       static_cast<float>(square(band) - square(first_band));
    along += -median(ratios[band]);
    length += rise;
  }
  if (length == 0) {
    return std::nullopt;
  }
  return std::copysign(std::sqrt(std::abs(along / length)), along);
}

}  // namespace stereofuse
