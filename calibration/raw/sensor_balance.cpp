#include "calibration/raw/sensor_balance.hpp"

#include <opencv2/imgproc.hpp>

#include "calibration/raw/each_pixel.hpp"
#include "core/image/opencv_view.hpp"
#include "core/image/proxy.hpp"

namespace stereofuse {

Image<Rgb> balance_proxy(const Image<float>& mosaic, BayerPattern pattern,
                         const Orientation& turn) {
  return balance_proxy(demosaic(mosaic, {pattern, DemosaicMethod::half}), turn);
}

Image<Rgb> balance_proxy(const Image<Rgb>& picture, const Orientation& turn) {
  Image<Rgb> stored(proxy_size(picture.size(), balance_area));
  cv::resize(as_mat(picture), as_mat(stored), as_mat(stored).size(), 0, 0, cv::INTER_AREA);
  Image<Rgb> upright(turn.applied_to(stored.size()));
  each_pixel(upright.size(), [&](int x, int y) {
    const int across = turn.mirror_x ? upright.width() - 1 - x : x;
    const int down = turn.mirror_y ? upright.height() - 1 - y : y;
    upright(x, y) = turn.transpose ? stored(down, across) : stored(across, down);
  });
  return upright;
}

SensorBalance::SensorBalance(const Balance& balance, Highlights highlights)
    : balance_(balance),
      scale_(1 / std::min(balance(Rgb::grey(1)).min(), 1.F)),
      ceiling_(balance(Rgb::grey(1)) * scale_) {
  if (highlights == Highlights::clip) {
    ceiling_ = Rgb::grey(ceiling_.min());
  }
  for (int c = 0; c < 3; ++c) {
    peak_[c] = balance.bend[c] < 0 ? -balance.gain[c] / (2 * balance.bend[c]) : 1;
  }
}

float SensorBalance::balanced(float light, int channel) const {
  light = std::min(light, peak_[channel]);
  const float slope = balance_.bend[channel] * light + balance_.gain[channel];
  return std::min((slope * light + balance_.offset[channel]) * scale_, ceiling_[channel]);
}

void SensorBalance::balance_run(std::span<float> samples, BayerPattern pattern, int x,
                                int y) const {
  const SensorBalance local = *this;  // The compiler can then see that the run is not part of it.
  const int even = channel_at(pattern, x, y);
  const int odd = channel_at(pattern, x + 1, y);
  for (std::size_t pair = 0; pair < samples.size() / 2; ++pair) {
    samples[2 * pair] = local.balanced(samples[2 * pair], even);
    samples[2 * pair + 1] = local.balanced(samples[2 * pair + 1], odd);
  }
  if (samples.size() % 2 == 1) {
    samples.back() = local.balanced(samples.back(), even);
  }
}

void SensorBalance::apply(Image<float>& mosaic, BayerPattern pattern) const {
  tbb::parallel_for(0, mosaic.height(), [&](int y) {
    balance_run({&mosaic(0, y), static_cast<std::size_t>(mosaic.width())}, pattern, 0, y);
  });
}

MosaicSource SensorBalance::applied(MosaicSource mosaic, BayerPattern pattern) const {
  return {mosaic.size,
          [*this, read = std::move(mosaic.read), pattern](int x, int y, std::span<float> samples) {
            read(x, y, samples);
            balance_run(samples, pattern, x, y);
          }};
}

void SensorBalance::apply(Image<Rgb>& picture) const {
  change_pixels(picture, [&](Rgb light) {
    return Rgb{balanced(light.r, 0), balanced(light.g, 1), balanced(light.b, 2)};
  });
}

}  // namespace stereofuse
