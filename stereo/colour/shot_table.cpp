#include "stereo/colour/shot_table.hpp"

#include "core/statistics.hpp"

namespace stereofuse {
namespace {

GainField evened(const GainField& field) {
  const Size grid{16, 16};
  Rgb sum;
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; ++x) {
      sum += field.at(normalise(point(x, y), grid));
    }
  }
  return GainField{} * (sum / static_cast<float>(grid.area()));
}

}  // namespace

void ShotTable::add(const FrameColour& colour, std::span<const Observation> seen,
                    const Corrector& drawn) {
  constexpr std::size_t on_first_frame = 1000;
  constexpr std::size_t on_later_frames = 100;

  if (!seen.empty()) {
    latest_.assign(seen.begin(), seen.end());
  }
  if (!seen.empty() || tables_ == 0) {
    add_to_table(colour.correction());
  }
  add_samples(drawn, offered_ == 0 ? on_first_frame : on_later_frames);
}

void ShotTable::add_to_table(Correction correction) {
  correction.field = evened(correction.field);
  const Lut3d table =
      Lut3d::sampling(table_size, [&](Rgb colour) { return correction(colour, {}); });
  mean_ = mix(mean_, table, 1 / ++tables_);
}

void ShotTable::add_samples(const Corrector& drawn, std::size_t count) {
  constexpr std::size_t max_samples = 8000;
  constexpr std::size_t scattering_prime = 1000003;
  for (std::size_t i = 0; i < count && !latest_.empty(); ++i) {
    if (offered_++ % stride_ == 0) {
      next_observation_ = (next_observation_ + scattering_prime) % latest_.size();
      const Observation& seen = latest_[next_observation_];
      samples_.push_back({seen.colour, drawn(seen), seen.position});
    }
    if (samples_.size() == max_samples) {
      samples_ = subsample(samples_, max_samples / 2);
      stride_ *= 2;
    }
  }
}

}  // namespace stereofuse
