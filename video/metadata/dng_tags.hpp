#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/colour/colour_matrix.hpp"
#include "core/image/image.hpp"
#include "video/metadata/dng_opcodes.hpp"
#include "video/metadata/tiff_directory.hpp"

// What the DNG specification (1.6) asks of a reader and LibRaw leaves out or simplifies.

namespace stereofuse {

/// How a camera sees colour under one light (chapter 6).
struct DngCalibration {
  std::optional<double> kelvin;
  ColourMatrix reference_from_xyz;
  ColourMatrix camera_from_reference;             ///< This very camera's gains and calibration.
  std::optional<ColourMatrix> xyz_from_balanced;  ///< To D50, from the reference camera.
};

/// Counted from the active area's corner.
struct DngBlackLevel {
  Size period{1, 1};
  int samples = 1;
  std::vector<double> pattern{0};
  std::vector<double> by_column;  ///< Empty where all are zero, as is `by_row`.
  std::vector<double> by_row;

  [[nodiscard]] float at(int x, int y, int sample) const;
};

struct DngTags {
  enum class Compression { deflate = 8, vc5 = 9, lossy_jpeg = 34892, jpeg_xl = 52546 };

  Compression compression{};
  bool is_float = false;
  Image<std::uint8_t> filters;  ///< The shortest period of the mosaic; empty where there is none.
  Rect active_area;
  std::optional<Rect> default_crop;  ///< Within the active area.
  DngBlackLevel black;
  DngOpcodes opcodes;
  std::vector<DngCalibration> calibrations;  ///< For a camera of three colours; the warmer first.
  std::optional<Point> shot_white;           ///< CIE xy, where the file gives its balance so.
  double baseline_exposure = 0;              ///< Stops.
  std::optional<Rational> frame_rate;        ///< Of CinemaDNG.
};

/// Nothing for a TIFF that is no DNG. Throws `MalformedData`.
std::optional<DngTags> read_dng_tags(const TiffDirectory& main);

}  // namespace stereofuse
