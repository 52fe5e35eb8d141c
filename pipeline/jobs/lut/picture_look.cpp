#include "pipeline/jobs/lut/picture_look.hpp"

#include <fmt/format.h>

#include <cmath>

#include "calibration/match/look_fit.hpp"
#include "core/colour/lab.hpp"
#include "core/statistics.hpp"
#include "pipeline/io/input/first_picture.hpp"

namespace stereofuse {
namespace {

Size shared_size(const View& before, const View& after) {
  constexpr int area = 640 * 480;
  const Size first = before.info.size;
  const Size second = after.info.size;
  const auto shape = [](Size size) { return static_cast<double>(size.width) / size.height; };
  if (std::abs(shape(first) / shape(second) - 1) > 0.01) {
    throw FileError(
        after.name,
        fmt::format("it is {}x{}, but {} is {}x{}; both must show the same, uncropped",
                    second.width, second.height, before.name, first.width, first.height));
  }
  return proxy_size(first.area() < second.area() ? first : second, area);
}

PictureFit judged(const LookFit& look, const ColourSamples& samples) {
  PictureFit fit{.coverage = look.coverage};
  std::vector<double> left;
  left.reserve(samples.size());
  for (const ColourSample& sample : samples) {
    const Lab target = lab_from_srgb(sample.target);
    left.push_back(ciede2000(lab_from_srgb(look.map(sample.source)), target));
    fit.difference.before += ciede2000(lab_from_srgb(sample.source), target);
    fit.difference.after += left.back();
  }
  fit.difference.before /= static_cast<double>(samples.size());
  fit.difference.after /= static_cast<double>(samples.size());
  fit.high_difference = quantile(std::move(left), 0.95);
  return fit;
}

}  // namespace

PictureLook learn_look(const View& before, const View& after, const JobControl& control) {
  const Size size = shared_size(before, after);
  const Proxy source = first_picture(before, size);
  const Proxy target = first_picture(after, size);
  ColourSamples samples(source.pixels().size());
  std::ranges::transform(source.pixels(), target.pixels(), samples.begin(),
                         [](Rgb from, Rgb to) { return ColourSample{from, to}; });
  control.throw_if_stopped();
  LookFit look = fit_look(samples);
  const PictureFit fit = judged(look, samples);
  if (constexpr double plain_to_see = 2.5; fit.difference.after > plain_to_see) {
    control.warn(
        fmt::format("{} differs from {} in more than a LUT can hold: was it moved, retouched or "
                    "graded in parts?",
                    after.name, before.name));
  }
  return {std::move(look.map), fit};
}

}  // namespace stereofuse
