#pragma once

#include <vector>

#include "calibration/lut/colour_map.hpp"
#include "pipeline/io/input/view.hpp"
#include "pipeline/stream/front_end/front_end_options.hpp"

namespace stereofuse {

using ColourChain = std::vector<ColourMap>;

/// A job's views, with every profile and LUT that it names already read, so that a bad one is
/// refused before any work. Those count among the views' files, which no output replaces.
struct Cameras {
  std::vector<View> views;
  std::vector<ColourChain> chains;  ///< For each view, what follows its white balance.
  ColourChain look;                 ///< For the output.
  WhiteBalance white_balance;
};

/// Two views or more.
Cameras open_cameras(const InputOptions& input, const FrontEndOptions& front_end,
                     const JobControl& control);

/// Whatever one source holds, with the look at the end of each chain, where it is merged.
Cameras open_for_grading(const InputOptions& input, const FrontEndOptions& front_end,
                         const JobControl& control);

}  // namespace stereofuse
