#pragma once

#include <libheif/heif.h>

#include <cstdint>
#include <filesystem>
#include <memory>
#include <vector>

#include "video/ffmpeg/handles.hpp"
#include "video/metadata/exif_record.hpp"
#include "video/metadata/spatial_tags.hpp"

namespace stereofuse {

/// By its first bytes.
bool is_heif_file(const std::filesystem::path& file);

/// A HEIC or AVIF still, read by libheif. Every fault is a `FileError`.
class HeifFile {
 public:
  explicit HeifFile(std::filesystem::path file);

  [[nodiscard]] const SpatialTags& spatial_tags() const { return spatial_; }
  /// The eyes of a spatial photo, left first, or else the main picture.
  [[nodiscard]] std::vector<std::uint32_t> items() const;
  [[nodiscard]] ExifRecord exif(std::uint32_t item) const;
  /// Upright, as RGB with its colour tags or ICC profile.
  [[nodiscard]] ffmpeg::FrameHandle decode(std::uint32_t item) const;

 private:
  using ItemHandle = std::unique_ptr<heif_image_handle, void (*)(const heif_image_handle*)>;

  void check(const heif_error& error) const;
  [[nodiscard]] ItemHandle handle_of(std::uint32_t item) const;

  std::filesystem::path path_;
  std::unique_ptr<heif_context, void (*)(heif_context*)> context_;
  SpatialTags spatial_;
};

}  // namespace stereofuse
