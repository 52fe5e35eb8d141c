#include "pipeline/jobs/check/figures_csv.hpp"

#include <fmt/format.h>

#include "stereo/defects/defect.hpp"

namespace stereofuse {

namespace {

/// The columns keep their places, so the kinds after this one come after the vertical parts.
constexpr DefectKind before_parts = DefectKind::window;

}  // namespace

std::string figures_csv_header() {
  std::string line = "frame,seconds,shot";
  for (const DefectTraits& traits : defect_kinds) {
    line.append(",")
        .append(traits.name)
        .append(traits.kind == before_parts ? ",shift,roll,zoom,keystone" : "");
  }
  return line + '\n';
}

std::string figures_csv_row(const FrameFigures& figures) {
  std::string line = fmt::format("{},{:.3f},{}", figures.frame, figures.seconds, figures.shot);
  for (const DefectTraits& traits : defect_kinds) {
    const std::optional<double>& value = figures.*traits.figure;
    line += value ? fmt::format(",{:.3f}", *value) : ",";
    if (traits.kind == before_parts) {
      const std::optional<VerticalParts>& parts = figures.vertical_parts;
      line += parts ? fmt::format(",{:.3f},{:.3f},{:.3f},{:.3f}", parts->shift, parts->roll,
                                  parts->zoom, parts->keystone)
                    : ",,,,";
    }
  }
  return line + '\n';
}

}  // namespace stereofuse
