#include "cli/check_flags.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/error.hpp"

namespace stereofuse::cli {
namespace {

ParallaxBudget parse_budget(const std::string& text) {
  const std::vector<std::string_view> parts = split(text, ',');
  if (parts.size() != 2) {
    throw UsageError("expected NEAR,FAR in percent of the width, as in 1,2");
  }
  // What is in front of the screen is reported as negative, and so may be written so.
  return {std::abs(parse_number(parts[0], {-100, 100})), parse_number(parts[1], {0, 100})};
}

}  // namespace

void declare_limit_flags(Flags& flags, DefectLimits& limits) {
  const auto limit = [&](const char* name, const char* unit, double& target, const char* help) {
    flags.number(name, unit, target, {0, 1000}, fmt::format("{} (default: {})", help, target));
  };
  limit("max-colour", "DE", limits.colour, "The most CIEDE2000 between the eyes");
  limit("max-vertical", "PERCENT", limits.vertical, "The most vertical disparity, of the height");
  limit("max-sharpness", "PIXELS", limits.sharpness, "The most blur of one eye against the other");
  limit("max-offset", "FRAMES", limits.offset, "The most that the eyes may be out of step");
  limit("max-swapped", "ERRORS", limits.swapped,
        "The standard errors that tell the order of the eyes");
  limit("min-separation", "PERCENT", limits.mono,
        "Eyes that differ by less of the width are one picture");
  limit("max-flicker", "DE", limits.flicker,
        "The most CIEDE2000 by which the eyes' difference may jump");
  limit("max-window", "PERCENT", limits.window,
        "How far in front of the screen the frame may cut an object, of the width");
  flags.value(
      "warn-parallax", "NEAR,FAR",
      [&limits](const std::string& text) { limits.comfort = parse_budget(text); },
      fmt::format("Without a budget, warn beyond this parallax (default: {},{})",
                  limits.comfort.near, limits.comfort.far));
  flags.value(
      "parallax", "NEAR,FAR",
      [&limits](const std::string& text) { limits.budget = parse_budget(text); },
      "A budget in front of and behind the screen, in percent of the width; more is a defect");
  flags.value(
      "screen", "INCHES",
      [&limits](const std::string& text) {
        const ParallaxBudget budget = budget_for_screen(parse_number(text, {1, 2000}));
        limits.budget = limits.budget.value_or(budget);
      },
      "Without --parallax, take the budget for a 16:9 screen of this diagonal");
}

}  // namespace stereofuse::cli
