#pragma once

#include <filesystem>
#include <memory>
#include <variant>
#include <vector>

#include "video/raw/raw_picture.hpp"

namespace stereofuse {

class QuickReader;

using JpegBytes = std::vector<std::uint8_t>;
/// The picture that a camera developed and stored beside its RAW data. A frame is upright.
using Preview = std::variant<JpegBytes, Frame>;

/// A camera's RAW file, read by LibRaw. Every fault is a `FileError`.
class RawFile {
 public:
  explicit RawFile(std::filesystem::path file);
  ~RawFile();

  RawPicture unpack();
  /// For a sensor that is not Bayer's: the channels of `picture`, which `unpack` gave and whose
  /// codes and levels may have been changed, at every pixel. They are linear, not balanced, and
  /// clip at 1. Four colours come as sRGB under the camera's balance, as `picture.colour` says.
  Image<Rgb> interpolate(const RawPicture& picture);
  Preview preview();

 private:
  void read_tiff_tags();
  void check(int status) const;
  /// Gives LibRaw a DNG's samples with black at zero, since it would average the levels.
  void subtract_dng_black(const RawPicture& picture);

  std::filesystem::path path_;
  std::unique_ptr<QuickReader> reader_;
  std::optional<DngTags> dng_;
  ExifRecord exif_;
  bool has_damaged_tags_ = false;
  bool ended_early_ = false;
};

}  // namespace stereofuse
