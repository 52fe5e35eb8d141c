#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "core/colour/rgb.hpp"
#include "core/image/image.hpp"
#include "core/image/orientation.hpp"
#include "video/metadata/camera_record.hpp"
#include "video/metadata/dng_tags.hpp"

namespace stereofuse {

/// How a sensor's three channels relate to colour.
struct SensorColour {
  std::optional<Rgb> shot_light;  ///< Its response to the light that the camera recorded.
  Rgb daylight = Rgb::grey(1);    ///< Its response to D65.
  /// Rows that take white-balanced values to linear sRGB.
  std::optional<std::array<Rgb, 3>> srgb_from_camera;
};

/// A sensor's codes as they were stored, and all that is known of them.
struct RawPicture {
  /// Empty where the file holds no upright grid of single samples.
  Image<std::uint16_t> mosaic;
  /// One period of the filters: 0 for red, 1 for green, 2 for blue, and 0 to 3 for four colours.
  Image<std::uint8_t> filters;
  Image<float> black;  ///< One period of the black level.
  float white = 0;
  bool is_bayer = false;
  bool zero_is_dead = false;  ///< The camera marks its dead pixels with the code 0.
  bool is_damaged = false;
  SensorColour colour;
  double pixel_aspect = 1;
  Orientation orientation;
  std::optional<DngTags> dng;
  /// Where the picture lies in a DNG's active area; nothing where LibRaw turns a diagonal sensor.
  std::optional<Rect> place;
  CameraRecord camera;
  ExifRecord exif;
  std::optional<std::string> creation_time;  ///< ISO 8601, on the camera's clock.
};

}  // namespace stereofuse
