#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/outcome.hpp"
#include "pipeline/io/lut/lut_file.hpp"
#include "pipeline/jobs/lut/convert_lut.hpp"

namespace stereofuse::cli {
namespace {

/// `lut combine` is `lut convert` with more than one input.
class LutConvertCommand final : public Command {
 public:
  explicit LutConvertCommand(Flag::Kind inputs) : inputs_(inputs) {}

  void declare(Flags& flags) override {
    flags
        .operands("input", "LUT", options_.inputs,
                  inputs_ == Flag::Kind::operand ? "A LUT, Hald image or CDL"
                                                 : "The LUTs, in the order they are applied")
        .kind = inputs_;
    Flag& output = flags.path("output", options_.output,
                              "The table to write: .cube, .3dl, .clf, or a Hald .png or .tif");
    output.letter = 'o';
    output.required = true;
    flags.integer("size", options_.size, {2, max_portable_lut_size},
                  "Points on each axis (default: a lone table's own, else 33 or 65)");
    flags.value(
        "title", "TEXT", [this](const std::string& text) { options_.title = text; },
        "The table's title (default: that of the input)");
    flags.choice<Interpolation>(
        "interpolation", options_.interpolation,
        {{"tetrahedral", Interpolation::tetrahedral}, {"trilinear", Interpolation::trilinear}},
        "How a LUT is read between its nodes (default: tetrahedral)");
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    options_.overwrite = common.overwrite;
    const ConvertLutResult result = convert_lut(options_, control);
    const auto [mean, largest] = result.error;
    return {.json = {{"file", options_.output.string()},
                     {"size", result.size},
                     {"error", {{"mean", mean}, {"largest", largest}}},
                     {"inputs_clipped", result.inputs_clipped},
                     {"outputs_clipped", result.outputs_clipped}},
            .summary = fmt::format(
                "Wrote {}: {} points, off by {:.2f} of 255 on average and {:.2f} at most\n",
                options_.output.string(), result.size, mean, largest)};
  }

 private:
  Flag::Kind inputs_;
  ConvertLutOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_lut_convert_command() {
  return std::make_unique<LutConvertCommand>(Flag::Kind::operand);
}

std::unique_ptr<Command> make_lut_combine_command() {
  return std::make_unique<LutConvertCommand>(Flag::Kind::operands);
}

}  // namespace stereofuse::cli
