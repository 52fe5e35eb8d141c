#pragma once

#include <filesystem>
#include <optional>

#include "core/job_control.hpp"
#include "pipeline/io/output/output_writer.hpp"
#include "pipeline/io/raw/develop_settings.hpp"

namespace stereofuse {

/// What `develop` makes of a file.
enum class RawProduct {
  picture,
  mosaic,   ///< The sensor's own codes, as a grey TIFF.
  preview,  ///< The picture that the camera stored beside them.
};

struct DevelopOptions {
  std::filesystem::path source;
  DevelopSettings settings;
  RawProduct product = RawProduct::picture;
  std::filesystem::path output;  ///< TIFF, PNG or JPEG.
  bool overwrite = false;
  std::optional<double> jpeg_scale;  ///< From 1, the finest, to 31.
};

struct DevelopResult {
  /// The light that the white balance undid, in the sensor's channels with green at 1.
  std::optional<Rgb> illuminant;
  WrittenOutput output;
};

DevelopResult develop(const DevelopOptions& options, const JobControl& control);

}  // namespace stereofuse
