#pragma once

#include <filesystem>

#include "core/image/geometry.hpp"
#include "core/job_control.hpp"
#include "pipeline/io/lut/look.hpp"

namespace stereofuse {

struct ViewLutOptions {
  std::filesystem::path table;  ///< Comes before the look; may be empty.
  LookOptions look;
  std::filesystem::path photograph;  ///< May be empty.
  std::filesystem::path output;
  bool overwrite = false;
};

struct ViewLutResult {
  std::filesystem::path file;
  Size size;

  static void fields(auto& field, auto& self) {
    field("file", self.file);
    field("width", self.size.width);
    field("height", self.size.height);
  }
};

/// Draws what a look does into a picture.
ViewLutResult view_lut(ViewLutOptions options, const JobControl& control);

class Flags;
void declare_flags(Flags& flags, ViewLutOptions& options);
std::string summary_of(const ViewLutResult& result);

}  // namespace stereofuse
