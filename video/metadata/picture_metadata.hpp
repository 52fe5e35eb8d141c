#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/image/orientation.hpp"
#include "video/metadata/byte_view.hpp"
#include "video/metadata/camera_settings.hpp"
#include "video/metadata/exif_record.hpp"
#include "video/metadata/eye_packing.hpp"

namespace stereofuse {

/// One picture in the index of a multi-picture file (CIPA DC-007).
struct IndexedPicture {
  enum class Kind { viewpoint, thumbnail, other };
  std::size_t offset = 0;  ///< From the start of the file; past its end where that was cut off.
  Kind kind = Kind::other;

  bool operator==(const IndexedPicture&) const = default;
};

/// What a JPEG, PNG, TIFF or WebP file says of its picture.
struct PictureMetadata {
  std::optional<Size> size;
  Orientation orientation;
  double parallax = 0;                ///< See `exif_parallax`.
  std::optional<EyePacking> packing;  ///< From a JPS descriptor.
  std::vector<IndexedPicture> index;
  std::optional<std::uint32_t> viewpoint_number;  ///< In a multi-picture file; 1 is leftmost.
  std::optional<CameraSettings> camera_settings;
  ExifRecord exif;
  std::string xmp;  ///< Of a JPEG.
  std::string extended_xmp;
};

bool is_jpeg(const ByteView& file);

/// Never throws for bad data: what is malformed is left out.
PictureMetadata read_picture_metadata(const ByteView& file);

}  // namespace stereofuse
