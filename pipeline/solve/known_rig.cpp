#include "pipeline/solve/known_rig.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "pipeline/solve/solve_file.hpp"

namespace stereofuse {
namespace {

double shape_of(Size size) {
  return static_cast<double>(size.width) / size.height;
}

void check_rig(const SolveReader& solve, std::span<const View> views, const Reference& reference) {
  const SolveSummary& summary = solve.summary();
  if (!std::ranges::equal(summary.views, views, [](const ViewFacts& solved, const View& view) {
        return std::abs(shape_of(solved.size) / shape_of(view.info.size) - 1) < 0.01;
      })) {
    throw FileError(solve.name(),
                    "this solve is of another rig: its views differ in number or in shape");
  }
  if (summary.reference.view != reference.view ||
      summary.reference.midpoint != reference.midpoint) {
    throw FileError(
        solve.name(),
        fmt::format("this solve was made with `reference` {}",
                    summary.reference.midpoint ? "mid" : std::to_string(summary.reference.view)));
  }
}

}  // namespace

KnownRig read_known_rig(const std::filesystem::path& solve, std::span<const View> views,
                        const Reference& reference) {
  SolveReader reader(solve);
  check_rig(reader, views, reference);
  const Shot& longest = *std::ranges::max_element(reader.summary().found.shots, {}, &Shot::frames);
  const FrameSolution& solution = reader.frame(longest.first_frame + longest.frames / 2).solution;
  KnownRig known{.misalignment = solution.warp.misalignment};
  for (FrameColour colour : solution.colours) {
    // A correction that was too slight to make stays so.
    const float visibility = colour.strength > 0 ? std::numeric_limits<float>::max() : 0;
    colour.strength = 1;
    known.colour_models.push_back(
        colour.from ? make_colour_model(colour.correction(), Rgb::grey(1), visibility) : nullptr);
  }
  return known;
}

}  // namespace stereofuse
