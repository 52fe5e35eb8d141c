#include "calibration/match/look_fit.hpp"

#include <gtest/gtest.h>

#include <random>

#include "calibration/adjust/adjustment.hpp"
#include "calibration/lut/lut3d.hpp"
#include "core/colour/lab.hpp"

namespace stereofuse {
namespace {

/// Paler, as a photograph's colours are.
Rgb muted(Rgb colour) {
  return mix(Rgb::grey(colour.g), colour, 0.4F);
}

/// With noise, and every tenth target another colour altogether.
ColourSamples samples_of(const ColourMap& look) {
  std::seed_seq seed{1};
  std::mt19937 engine(seed);
  std::uniform_real_distribution<float> level;
  const auto any_colour = [&] { return Rgb{level(engine), level(engine), level(engine)}; };
  ColourSamples samples(20000);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Rgb source = muted(any_colour());
    const Rgb noise = (any_colour() - Rgb::grey(0.5F)) * 0.02F;
    samples[i] = {source, i % 10 == 0 ? any_colour() : clamp_unit(look(source) + noise)};
  }
  return samples;
}

double mean_error(const ColourMap& found, const ColourMap& look, const Lut3d& colours) {
  double sum = 0;
  for (const Rgb colour : colours.red_fastest_nodes()) {
    sum += ciede2000(lab_from_srgb(found(colour)), lab_from_srgb(clamp_unit(look(colour))));
  }
  return sum / static_cast<double>(colours.red_fastest_nodes().size());
}

TEST(LookFit, RecoversAGradeAndCarriesItToColoursNotSeen) {
  const ColourMap look = chained({map_of(ColourTemperature{5000}), map_of(Gamma{1.3F}),
                                  map_of(Contrast{1.2F}), map_of(Saturation{0.8F})});
  const LookFit fit = fit_look(samples_of(look));
  EXPECT_LT(fit.coverage, 0.3);
  EXPECT_LT(mean_error(fit.map, look, Lut3d::sampling(12, muted)), 0.4);
  EXPECT_LT(mean_error(fit.map, look, Lut3d(12)), 1.5);
}

TEST(LookFit, LearnsLooksThatNoCameraHas) {
  for (const Adjustment& change :
       std::vector<Adjustment>{Saturation{0}, Contrast{-1}, HueMap{{90, 150, 60}, 40, 90},
                               HslChange{.hues = SoftRange{340, 20, 30}, .saturation_factor = 0}}) {
    const ColourMap look = map_of(change);
    EXPECT_LT(mean_error(fit_look(samples_of(look)).map, look, Lut3d::sampling(12, muted)), 1)
        << change.index();
  }
}

TEST(LookFit, OneUnchangedColourChangesNoOther) {
  for (const std::size_t count : {1, 500}) {
    const LookFit fit = fit_look(ColourSamples(count, {Rgb::grey(0.4F), Rgb::grey(0.4F)}));
    EXPECT_LT(mean_error(fit.map, chained({}), Lut3d(12)), 0.05);
  }
}

}  // namespace
}  // namespace stereofuse
