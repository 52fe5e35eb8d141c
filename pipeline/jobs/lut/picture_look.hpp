#pragma once

#include "calibration/lut/colour_map.hpp"
#include "core/before_and_after.hpp"
#include "core/job_control.hpp"

namespace stereofuse {

struct View;

/// How well a look explains the pictures that it was learnt from.
struct PictureFit {
  BeforeAndAfter difference;   ///< Mean CIEDE2000, without the look and with it.
  double high_difference = 0;  ///< With it, the 95th percentile.
  double coverage = 0;         ///< The fraction of all colours that the first picture shows.

  static void fields(auto& field, auto& self) {
    field("before", self.difference.before);
    field("after", self.difference.after);
    field("after_95th_percentile", self.high_difference);
    field("coverage", self.coverage);
  }
};

struct PictureLook {
  ColourMap map;
  PictureFit fit;
};

/// What turns one picture into the other, pixel for pixel. They may differ in size but not in
/// shape.
PictureLook learn_look(const View& before, const View& after, const JobControl& control);

}  // namespace stereofuse
