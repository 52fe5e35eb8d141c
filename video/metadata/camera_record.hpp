#pragma once

#include <optional>
#include <string>

namespace stereofuse {

/// What a RAW file says of how it was shot.
struct CameraRecord {
  std::string make;
  std::string model;
  std::string lens;
  std::optional<double> iso;
  std::optional<double> shutter;       ///< Seconds.
  std::optional<double> aperture;      ///< The f-number.
  std::optional<double> focal_length;  ///< Millimetres.
  std::string filters;                 ///< Such as "RGGB" or "X-Trans"; empty without a mosaic.
  float black = 0;
  float white = 0;

  static void fields(auto& field, auto& self) {
    field("make", self.make);
    field("model", self.model);
    field("lens", self.lens);
    field("iso", self.iso);
    field("shutter", self.shutter);
    field("aperture", self.aperture);
    field("focal_length", self.focal_length);
    field("cfa", self.filters);
    field("black", self.black);
    field("saturation", self.white);
  }
};

}  // namespace stereofuse
