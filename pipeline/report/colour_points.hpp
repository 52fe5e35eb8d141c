#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/before_and_after.hpp"
#include "core/image/image.hpp"
#include "pipeline/report/report.hpp"

namespace stereofuse::report {

enum class Stage { before, after };

/// One point of the scene in the view that is shown, and in the one that it should be like.
struct ColourPoint {
  struct Colours {
    Lab own;
    Lab target;
  };

  Point position;  ///< In the view that is shown, as it came.
  float weight = 1;
  Colours before;
  Colours after;

  [[nodiscard]] double difference(Stage stage) const {
    const Colours& colours = stage == Stage::before ? before : after;
    return ciede2000(colours.own, colours.target);
  }
};

using ColourPoints = std::vector<ColourPoint>;

std::optional<BeforeAndAfter> mean_difference(std::span<const ColourPoint> points);

/// The points' main colours by k-means, the commonest first, each named by its fraction. They have
/// an `after` only where that is the `last` stage.
std::vector<Swatch> cluster_swatches(std::span<const ColourPoint> points, Stage last);

}  // namespace stereofuse::report
