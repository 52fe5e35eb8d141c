#include "pipeline/io/raw/sensor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "calibration/raw/dead_pixel_list.hpp"
#include "calibration/raw/sensor_codes.hpp"
#include "core/error.hpp"
#include "video/metadata/raw_names.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

BayerPattern pattern_of(const Image<std::uint8_t>& filters) {
  if (filters(0, 0) == 1) {
    return filters(1, 0) == 0 ? BayerPattern::grbg : BayerPattern::gbrg;
  }
  return filters(0, 0) == 0 ? BayerPattern::rggb : BayerPattern::bggr;
}

Sensor read_camera_file(const fs::path& file) {
  auto raw = std::make_unique<RawFile>(file);
  Sensor sensor{raw->unpack()};
  if (sensor.picture.is_bayer) {
    sensor.pattern = pattern_of(sensor.picture.filters);
  } else {
    sensor.interpolator = std::move(raw);
  }
  return sensor;
}

Sensor read_bare_file(const fs::path& file, const SensorSettings& settings) {
  BareMosaic bare = read_bare_mosaic(file, settings.bare);
  Sensor sensor{.picture = {.mosaic = std::move(bare.codes),
                            .filters = Image<std::uint8_t>({2, 2}),
                            .black = Image<float>({1, 1}),
                            .white = static_cast<float>((1 << bare.depth) - 1)},
                .pattern = settings.cfa,
                .encoding = settings.encoding.value_or(bare.is_linear ? MosaicEncoding::linear
                                                                      : MosaicEncoding::perceptual),
                .depth = bare.depth};
  for (int i = 0; i < 4; ++i) {
    sensor.picture.filters.pixels()[i] =
        static_cast<std::uint8_t>(channel_at(*settings.cfa, i % 2, i / 2));
  }
  // What is already on a display's curve is taken to be balanced and in its colours.
  if (sensor.encoding == MosaicEncoding::perceptual) {
    sensor.picture.colour = {Rgb::grey(1), Rgb::grey(1), ColourMatrix{}.rows};
  }
  return sensor;
}

void settle_levels(Sensor& sensor, const fs::path& file, const SensorSettings& settings) {
  RawPicture& picture = sensor.picture;
  if (settings.black) {
    picture.black = Image<float>({1, 1}, static_cast<float>(*settings.black));
  }
  if (settings.saturation) {
    picture.white = static_cast<float>(*settings.saturation);
  }
  const float black = std::ranges::max(picture.black.pixels());
  if (picture.white <= black) {
    throw FileError(file, fmt::format("the black level, {}, is not below the white level, {}",
                                      black, picture.white));
  }
  if (!settings.saturation && !settings.cfa) {
    const float found = find_saturation(picture.mosaic, {picture.black, picture.white});
    if (found > black) {
      sensor.used_range = (found - black) / (picture.white - black);
      picture.white = found;
    }
  }
}

SensorCodes read_dark_frame(const SensorSettings& settings, Size size) {
  const fs::path& file = settings.dark_frame;
  SensorCodes dark = is_raw_name(file) && !settings.bare.dump_size
                         ? RawFile(file).unpack().mosaic
                         : read_bare_mosaic(file, settings.bare).codes;
  if (dark.size() != size) {
    throw FileError(file,
                    fmt::format("the dark frame's mosaic is {}x{}, but the picture's is {}x{}",
                                dark.width(), dark.height(), size.width, size.height));
  }
  return dark;
}

std::vector<SensorSite> sites_at_zero(const SensorCodes& codes) {
  std::vector<SensorSite> sites;
  for (int y = 0; y < codes.height(); ++y) {
    for (int x = 0; x < codes.width(); ++x) {
      if (codes(x, y) == 0) {
        sites.push_back({x, y});
      }
    }
  }
  return sites;
}

}  // namespace

void require_mosaic(const Sensor& sensor, const fs::path& file, const char* purpose) {
  if (sensor.picture.mosaic.empty()) {
    throw FileError(file, fmt::format("it holds no plain mosaic, which {} needs", purpose));
  }
}

Sensor read_sensor(const fs::path& file, const SensorSettings& settings) {
  Sensor sensor = settings.cfa ? read_bare_file(file, settings) : read_camera_file(file);
  RawPicture& picture = sensor.picture;
  SensorCodes& codes = picture.mosaic;
  if (sensor.pattern && (codes.width() < 2 || codes.height() < 2)) {
    throw FileError(file, "a mosaic needs at least 2x2 samples");
  }
  picture.orientation = settings.orientation.value_or(picture.orientation);
  settle_levels(sensor, file, settings);
  if (picture.zero_is_dead) {
    repair_dead_pixels(codes, picture.filters, sites_at_zero(codes));
  }
  if (!settings.dark_frame.empty()) {
    require_mosaic(sensor, file, "`dark-frame`");
    subtract_dark_frame(codes, read_dark_frame(settings, codes.size()),
                        {picture.black, picture.white});
  }
  if (!settings.dead_pixels.empty()) {
    require_mosaic(sensor, file, "`dead-pixels`");
    repair_dead_pixels(codes, picture.filters,
                       read_dead_pixel_list(settings.dead_pixels, codes.size()));
  }
  return sensor;
}

}  // namespace stereofuse
