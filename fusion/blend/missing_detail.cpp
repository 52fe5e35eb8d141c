#include "fusion/blend/missing_detail.hpp"

#include <algorithm>
#include <cmath>
#include <vector>
#include "core/image/filters.hpp"
#include "core/image/generate.hpp"
#include "core/image/plane_view.hpp"
#include "core/image/sample_coding.hpp"
#include "core/statistics.hpp"

namespace stereofuse {
namespace {

/// Local means over two pictures' bands.
struct BandPowers {
  float own = 0;
  float sharp = 0;
  float shared = 0;

  BandPowers operator+(const BandPowers& other) const {
    return {own + other.own, sharp + other.sharp, shared + other.shared};
  }
  [[nodiscard]] float apart() const { return std::max(own + sharp - 2 * shared, 0.F); }
};

/// One level of two Laplacian pyramids.
struct Octave {
  Image<float> own;
  Image<float> sharp;
  Image<BandPowers> powers;
};

/// Leaves the fine band in `levels`, and returns the rest.
Image<float> split_off_band(Image<float>& levels, double factor) {
  const auto reduced = [&](int length) { return std::max(1, cvRound(length / factor)); };
  Image<float> rest = resampled(levels, {reduced(levels.width()), reduced(levels.height())});
  as_mat(levels) -= as_mat(resampled(rest, levels.size(), cv::INTER_CUBIC));
  return rest;
}

std::vector<Octave> octaves_of(Image<float> own, Image<float> sharp, ToneRelation tones,
                               double first_factor, int count) {
  std::vector<Octave> octaves;
  for (int level = 0; level < count; ++level) {
    Image<float> own_rest = split_off_band(own, level == 0 ? first_factor : 2);
    Image<float> sharp_rest = split_off_band(sharp, level == 0 ? first_factor : 2);
    if (tones == ToneRelation::unlike) {
      // Only relative contrast carries over, and little of a strong edge, which would leave a halo.
      const float max_contrast = 0.06F;
      const Image<float> own_level = resampled(own_rest, own.size());
      const Image<float> sharp_level = resampled(sharp_rest, own.size());
      sharp = generate(own.size(), [&](int x, int y) {
        const float contrast = sharp(x, y) / (std::max(sharp_level(x, y), 0.F) + 0.1F);
        return (own_level(x, y) + 0.1F) * contrast / std::sqrt(1 + square(contrast / max_contrast));
      });
    }
    Image<BandPowers> powers = generate(own.size(), [&](int x, int y) {
      return BandPowers{square(own(x, y)), square(sharp(x, y)), own(x, y) * sharp(x, y)};
    });
    if (level == 0) {
      powers = resampled(powers, own_rest.size());
    }
    octaves.push_back({std::exchange(own, std::move(own_rest)),
                       std::exchange(sharp, std::move(sharp_rest)),
                       gaussian_mean(std::move(powers), 1.2)});
  }
  return octaves;
}

/// From 0 where the second and third octaves show different things to 1, as where both are flat.
Image<float> agreement_of(const Image<BandPowers>& second, Image<BandPowers> third) {
  third = resampled(third, second.size());
  return generate(second.size(), [&](int x, int y) {
    const auto agreement = [](const BandPowers& powers, float low, float high) {
      const float noise = square(0.004F);
      // Halfway to a correlation, as one picture is expected to be the sharper.
      const float power =
          (powers.own + powers.sharp) / 4 + std::sqrt(powers.own * powers.sharp) / 2;
      return smooth_step(low, high, (powers.shared + noise) / (power + noise));
    };
    return agreement(second(x, y), 0.75F, 0.99F) * agreement(third(x, y), 0.2F, 0.7F);
  });
}

/// How far to go from the frame's band to the sharp one: the part of their difference that the
/// sharp one's greater power explains, as a Wiener filter would have it.
Image<float> shortfall_of(const Image<BandPowers>& powers, const Image<float>& allowed) {
  constexpr float max_noise = 0.01F;
  const auto samples = subsample(powers.pixels(), 5003);
  std::vector<float> deviations(samples.size());
  std::ranges::transform(samples, deviations.begin(),
                         [](BandPowers at) { return std::sqrt(at.sharp); });
  const float noise = std::min(quantile(std::move(deviations), 0.1), max_noise);
  return generate(powers.size(), [&](int x, int y) {
    const BandPowers& at = powers(x, y);
    const float excess = std::max(std::sqrt(at.sharp) - std::max(std::sqrt(at.own), noise), 0.F);
    return allowed(x, y) * clamp_unit(4.F * square(excess) / (at.apart() + 1e-9F));
  });
}

void add_luma(const Image<float>& change, const Frame& frame) {
  const SampleCoding coding(frame.format());
  for (int plane = 0; plane < (frame.format().matrix == Matrix::rgb ? 3 : 1); ++plane) {
    const cv::Mat samples = as_mat(frame, plane);
    cv::addWeighted(samples, 1, as_mat(change), dot(coding.codes_from_colour[plane], Rgb::grey(1)),
                    0, samples, samples.type());
    cv::min(samples, frame.format().max_code(), samples);
  }
}

}  // namespace

void add_missing_detail(Image<float> sharp, const Image<float>& allowed, ToneRelation tones,
                        double enlargement, const Frame& frame) {
  const bool is_alike = tones == ToneRelation::alike;
  // Infrared sees through haze, and so has broader detail to give: up to a hundredth of the side.
  const int count =
      is_alike ? 3 : std::max(3, cvRound(std::log2(std::sqrt(frame.size().area()) / 50)));
  std::vector<Octave> octaves = octaves_of(make_grey_proxy(frame, frame.size()), std::move(sharp),
                                           tones, enlargement > 1.2 ? enlargement : 2, count);
  Image<float> weights = resampled(allowed, octaves[1].powers.size());
  if (is_alike) {
    cv::multiply(as_mat(weights), as_mat(agreement_of(octaves[1].powers, octaves[2].powers)),
                 as_mat(weights));
    octaves.pop_back();
  }
  Image<float> change;
  for (; !octaves.empty(); octaves.pop_back()) {
    Octave& octave = octaves.back();
    const Size size = octave.own.size();
    const Image<float> shortfall =
        resampled(shortfall_of(octave.powers, resampled(weights, octave.powers.size())), size);
    change = change.empty() ? Image<float>(size) : resampled(change, size, cv::INTER_CUBIC);
    as_mat(octave.sharp) -= as_mat(octave.own);
    cv::accumulateProduct(as_mat(shortfall), as_mat(octave.sharp), as_mat(change));
  }
  add_luma(change, frame);
}

}  // namespace stereofuse
