#pragma once

#include <string>

#include "stereo/defects/frame_figures.hpp"

namespace stereofuse {

// Whole lines. A figure that was not measured is an empty cell.
std::string figures_csv_header();
std::string figures_csv_row(const FrameFigures& figures);

}  // namespace stereofuse
