#pragma once

#include <filesystem>
#include <optional>

#include "calibration/raw/output_space.hpp"
#include "calibration/raw/plane_filters.hpp"
#include "core/image/orientation.hpp"
#include "pipeline/io/raw/raw_options.hpp"
#include "video/raw/bare_mosaic.hpp"

namespace stereofuse {

/// How a sensor's codes are read and corrected.
struct SensorSettings {
  /// Makes the file a bare mosaic: a grey image or a headerless dump.
  std::optional<BayerPattern> cfa;
  BareFormat bare;
  std::optional<MosaicEncoding> encoding;  ///< Of a bare mosaic, whatever it says itself.
  std::optional<int> black;
  std::optional<int> saturation;
  std::filesystem::path dark_frame;   ///< May be empty.
  std::filesystem::path dead_pixels;  ///< May be empty.
  std::optional<Orientation> orientation;
};

/// All the steps from a RAW file to a picture. The defaults are neutral.
struct DevelopSettings {
  RawOptions raw;
  SensorSettings sensor;
  PlaneFilters planes;
  int median_passes = 0;
  double exposure = 0;  ///< Stops.
  bool auto_brightness = false;
  OutputSpace space = OutputSpace::srgb;
  std::optional<GammaCurve> curve;  ///< Unless given, the space's own.
  /// Nothing measured on this one picture may change its brightness or colour.
  bool is_video_frame = false;
};

class Flags;
void declare_flags(Flags& flags, DevelopSettings& settings);

}  // namespace stereofuse
