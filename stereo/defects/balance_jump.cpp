#include "stereo/defects/balance_jump.hpp"

#include <algorithm>
#include <cmath>

#include "calibration/correction/gain_field.hpp"
#include "core/colour/lab.hpp"
#include "core/statistics.hpp"

namespace stereofuse {

Balances balances_of(const ColourEvidence& evidence) {
  constexpr std::size_t max_pairs = 500;
  Balances balances;
  for (const ColourPairs& pairs : evidence.coarse) {
    ColourSamples samples;
    Rgb sum;
    for (const ColourPair& pair : subsample(pairs, max_pairs)) {
      samples.push_back({pair.second.colour, pair.first.colour, pair.second.position, pair.weight});
      sum += pair.second.colour;
    }
    const std::optional<FrameGain> gain = estimate_gain(samples);
    balances.push_back(
        gain ? std::optional(LinkBalance{*gain, sum / static_cast<float>(samples.size())})
             : std::nullopt);
  }
  return balances;
}

std::optional<double> jump_between(const Balances& before, const Balances& now) {
  std::optional<double> worst;
  for (std::size_t link = 0; link < std::min(before.size(), now.size()); ++link) {
    const std::optional<LinkBalance>& from = before[link];
    const std::optional<LinkBalance>& to = now[link];
    if (!from || !to) {
      continue;
    }
    const float doubt = std::hypot(from->gain.uncertainty, to->gain.uncertainty);
    const Rgb change = to->gain.gain - from->gain.gain;
    const float sure_fraction = 1 - doubt / std::max({doubt, change.max(), -change.min()});
    const auto seen = [&](Rgb gain) { return lab_from_srgb(with_gain(to->typical, gain)); };
    worst = std::max(worst.value_or(0), ciede2000(seen(from->gain.gain),
                                                  seen(from->gain.gain + change * sure_fraction)));
  }
  return worst;
}

}  // namespace stereofuse
