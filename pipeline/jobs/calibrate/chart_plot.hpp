#pragma once

#include <span>

#include "pipeline/jobs/calibrate/calibrate.hpp"
#include "pipeline/jobs/calibrate/chart_shot.hpp"

namespace stereofuse {

/// The shot with its patches outlined and numbered, beside their moves in the CIE xy diagram.
Proxy plot_chart(const ChartShot& shot, std::span<const PatchReport> patches);

}  // namespace stereofuse
