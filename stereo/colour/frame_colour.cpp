#include "stereo/colour/frame_colour.hpp"
#include "calibration/correction/apply_correction.hpp"
#include "core/colour/lab.hpp"
#include "core/statistics.hpp"

namespace stereofuse {

Correction FrameColour::correction() const {
  if (!from || strength == 0) {
    return {};
  }
  Correction result =
      from == to ? from->correction : mix(from->correction, to->correction, fraction);
  result.field = result.field * gain;
  result.strength = strength;
  return result;
}

void FrameColours::add_to(RenderPlan& plan, const ColourOptions& /*options*/) const {
  for (std::size_t view = 0; view < views.size(); ++view) {
    if (views[view].from && views[view].strength != 0) {
      plan[view].emplace_back(
          Recolour{[colour = views[view]](const Frame& source, const Frame& target) {
            apply_correction(colour.correction(), source, target);
          }});
    }
  }
}

std::optional<BeforeAndAfter> mean_difference(const ColourPairs& pairs, const Link& link,
                                              std::span<const FrameColour> colours) {
  constexpr std::size_t max_pairs = 600;
  RunningMean mean;
  for (const ColourPair& pair : subsample(pairs, max_pairs)) {
    const auto corrected = [&](int view, const Observation& seen) {
      return lab_from_srgb(colours[view].applied(seen.colour, seen.position));
    };
    const double before =
        ciede2000(lab_from_srgb(pair.first.colour), lab_from_srgb(pair.second.colour));
    mean.add({before, colours.empty() ? before
                                      : ciede2000(corrected(link.first, pair.first),
                                                  corrected(link.second, pair.second))},
             pair.weight);
  }
  return mean.value();
}

Rgb FrameColour::matched(Rgb colour, Point position) const {
  if (!from) {
    return colour;
  }
  const Correction& first = from->correction;
  const Correction& second = to->correction;
  return with_gain(mix(first.lut(colour), second.lut(colour), fraction),
                   mix(first.field.at(position), second.field.at(position), fraction) * gain);
}

}  // namespace stereofuse
