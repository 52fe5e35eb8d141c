#pragma once

#include <optional>
#include <vector>

#include "calibration/chart/patch_reading.hpp"
#include "core/image/proxy.hpp"
#include "pipeline/io/input/view.hpp"
#include "video/metadata/camera_settings.hpp"

namespace stereofuse {

/// One photograph of a chart, and its patches in reading order.
struct ChartShot {
  Proxy picture;
  std::vector<Quad> patches;   ///< In `picture`.
  std::vector<Point> centres;  ///< In the view at its full size.
  std::vector<PatchReading> readings;
};

/// Reads the view's first picture. Without `corners` it must show a ColorChecker.
ChartShot read_chart_shot(const View& view, const std::optional<Quad>& corners, Size grid);

/// From the Exif of a still, or of a RAW file that is built on TIFF.
std::optional<CameraSettings> recorded_settings(const View& view);

}  // namespace stereofuse
