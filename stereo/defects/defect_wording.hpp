#pragma once

#include <string>

#include "stereo/defects/defect.hpp"

namespace stereofuse {

std::string description_of(const Defect& defect);
/// "at 30% across and 55% down", for fractions of the width and the height.
std::string position_text(double x, double y);
std::string remedy_for(const Defect& defect);

}  // namespace stereofuse
