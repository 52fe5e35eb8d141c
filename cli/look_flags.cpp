#include "cli/look_flags.hpp"

#include <array>

#include "cli/adjustment_values.hpp"

namespace stereofuse::cli {
namespace {

struct AdjustmentFlag {
  const char* name;
  const char* value_name;
  Adjustment (*parse)(std::string_view);
  const char* help;
};

constexpr auto adjustment_flags = std::to_array<AdjustmentFlag>({
    {"exposure", "STOPS", parse_exposure, "Double the light this many times"},
    {"brightness", "OFFSET", parse_brightness, "Add to each channel; white is 1"},
    {"contrast", "FACTOR[,PIVOT]", parse_contrast,
     "Stretch the levels about a pivot (default: 0.5)"},
    {"gamma", "GAMMA", parse_gamma, "Brighten the mid-tones if above 1, darken them if below"},
    {"gains", "R,G,B", parse_gains, "Multiply each channel's light"},
    {"saturation", "FACTOR", parse_saturation, "0 gives grey, and 1 changes nothing"},
    {"temperature", "KELVIN[,STRENGTH]", parse_temperature,
     "Tint with a light's colour: warmer below 6504, cooler above"},
    {"hsl", "KEY=VALUE,...", parse_hsl_change,
     "Change hue=DEGREES, saturation=FACTOR or lightness=OFFSET within the ranges h=, s= and l=, "
     "each FROM..TO[/SOFTNESS]; as in h=90..150,s=0.2..1,hue=-20"},
    {"hue-map", "FROM..TO=FROM..TO", parse_hue_map,
     "Map one range of hues onto another, as in 330..30=10..40"},
    {"curve", "CHANNELS[@FROM..TO]=SHAPE", parse_curve,
     "A curve on any of rgb, or on h, s or l, through points or by a formula; as in "
     "rgb=0.25:0.2,0.75:0.8 or 's=x^0.8'"},
    {"node", "I,J,K[/SIZE]=R,G,B", parse_node,
     "Set one node of the table, counted from 0 along red, green and blue"},
});

}  // namespace

void declare_look_flags(Flags& flags, LookOptions& look) {
  flags.step(
      "lut", "FILE",
      [&look](const std::string& text) { look.steps.emplace_back(parse_path(text)); },
      "Apply a LUT. This and the adjustments below may repeat, and act in the order given");
  for (const AdjustmentFlag& flag : adjustment_flags) {
    flags.step(
        flag.name, flag.value_name,
        [&look, &flag](const std::string& text) { look.steps.emplace_back(flag.parse(text)); },
        flag.help);
  }
  flags.choice<Interpolation>(
      "interpolation", look.interpolation,
      {{"tetrahedral", Interpolation::tetrahedral}, {"trilinear", Interpolation::trilinear}},
      "How a LUT is read between its nodes (default: tetrahedral)");
}

}  // namespace stereofuse::cli
