#include "pipeline/jobs/calibrate/chart_shot.hpp"

#include <fmt/format.h>

#include <fstream>

#include "pipeline/io/input/first_picture.hpp"
#include "video/metadata/picture_metadata.hpp"

namespace stereofuse {

ChartShot read_chart_shot(const View& view, const std::optional<Quad>& corners, Size grid) {
  ChartShot shot{first_picture(view, proxy_size(view.info.size, 2000 * 1500))};
  if (corners) {
    Quad scaled = *corners;
    for (Point& corner : scaled) {
      corner = pixel_at(normalise(corner, view.info.size), shot.picture.size());
    }
    shot.patches = patches_within(scaled, grid);
  } else if (auto found = find_colour_checker(shot.picture)) {
    shot.patches = std::move(*found);
  } else {
    throw FileError(view.name, "found no ColorChecker; if there is a chart, give its `corners`");
  }
  for (const Quad& patch : shot.patches) {
    const std::optional<PatchReading> reading = read_patch(shot.picture, patch);
    if (!reading) {
      throw FileError(view.name, fmt::format("patch {} lies outside the picture of {}x{} pixels",
                                             shot.readings.size() + 1, view.info.size.width,
                                             view.info.size.height));
    }
    shot.readings.push_back(*reading);
    shot.centres.push_back(
        pixel_at(normalise(centre_of(patch), shot.picture.size()), view.info.size));
  }
  return shot;
}

std::optional<CameraSettings> recorded_settings(const View& view) {
  if (!view.info.is_still) {
    return std::nullopt;
  }
  if (const std::optional<CameraRecord>& raw = view.provenance.camera;
      raw && raw->iso && raw->aperture && raw->shutter) {
    return CameraSettings{*raw->iso, *raw->aperture, *raw->shutter};
  }
  // A TIFF may keep its directories at its very end.
  std::vector<std::uint8_t> bytes(std::filesystem::file_size(view.files.front()));
  std::ifstream(view.files.front(), std::ios::binary)
      .read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes));
  return read_picture_metadata(ByteView(bytes)).camera_settings;
}

}  // namespace stereofuse
