#pragma once

#include <filesystem>
#include <memory>

#include "pipeline/io/raw/develop_settings.hpp"
#include "video/raw/raw_file.hpp"

namespace stereofuse {

/// A file's codes, corrected and with their levels settled.
struct Sensor {
  RawPicture picture;
  std::optional<BayerPattern> pattern;
  std::unique_ptr<RawFile> interpolator;  ///< For a sensor with no Bayer pattern.
  MosaicEncoding encoding = MosaicEncoding::linear;
  int depth = 16;        ///< Of a bare mosaic's samples.
  float used_range = 1;  ///< The part of its stated range that the sensor was found to reach.
};

Sensor read_sensor(const std::filesystem::path& file, const SensorSettings& settings);

/// Throws a `FileError` that names `purpose` if the file holds no mosaic.
void require_mosaic(const Sensor& sensor, const std::filesystem::path& file, const char* purpose);

}  // namespace stereofuse
