#include "pipeline/jobs/check/figures_csv.hpp"

#include <fmt/format.h>

#include "stereo/defects/defect.hpp"

namespace stereofuse {

std::string figures_csv_header() {
  std::string line = "frame,seconds,shot";
  for (const DefectTraits& traits : defect_kinds) {
    line.append(",").append(traits.name);
  }
  return line + ",shift,roll,zoom,keystone\n";
}

std::string figures_csv_row(const FrameFigures& figures) {
  std::string line = fmt::format("{},{:.3f},{}", figures.frame, figures.seconds, figures.shot);
  for (const DefectTraits& traits : defect_kinds) {
    const std::optional<double>& value = figures.*traits.figure;
    line += value ? fmt::format(",{:.3f}", *value) : ",";
  }
  const std::optional<VerticalParts>& parts = figures.vertical_parts;
  return line + (parts ? fmt::format(",{:.3f},{:.3f},{:.3f},{:.3f}\n", parts->shift, parts->roll,
                                     parts->zoom, parts->keystone)
                       : ",,,,\n");
}

}  // namespace stereofuse
