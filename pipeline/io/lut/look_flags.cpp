#include "calibration/adjust/adjustment_flags.hpp"
#include "core/fields/flags.hpp"
#include "pipeline/io/lut/look.hpp"

namespace stereofuse {
namespace {

template <typename Step, typename Result = Step>
std::vector<Result> steps_of(const LookOptions& look) {
  std::vector<Result> steps;
  for (const LookStep& step : look.steps) {
    if (const Step* own = std::get_if<Step>(&step)) {
      steps.push_back(*own);
    }
  }
  return steps;
}

}  // namespace

void declare_flags(Flags& flags, Interpolation& interpolation) {
  flags.choice("interpolation", interpolation,
               "How a LUT is read between its nodes; auto is as a CLF says, else tetrahedral");
}

void declare_flags(Flags& flags, LookOptions& look) {
  flags.group("Look");
  flags
      .add({Flag::Kind::step, "lut", "FILE",
            "Apply a LUT. This and the adjustments may repeat, and act in the order given",
            [&look](const std::string& text) { look.steps.emplace_back(parse_path(text)); },
            [&look] { return steps_of<std::filesystem::path, std::string>(look); }})
      .usual()
      .role = Flag::Role::input_file;
  declare_adjustment_flags(
      flags, [&look](Adjustment step) { look.steps.emplace_back(std::move(step)); },
      [&look] { return steps_of<Adjustment>(look); });
  declare_flags(flags, look.interpolation);
}

}  // namespace stereofuse
