#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/look_flags.hpp"
#include "cli/outcome.hpp"
#include "pipeline/io/lut/lut_file.hpp"
#include "pipeline/jobs/lut/make_lut.hpp"
#include "pipeline/jobs/lut/view_lut.hpp"

namespace stereofuse::cli {
namespace {

void declare_output(Flags& flags, std::filesystem::path& output, std::string help) {
  Flag& flag = flags.path("output", output, std::move(help));
  flag.letter = 'o';
  flag.required = true;
}

Outcome summarise_table(const MakeLutResult& result, const std::filesystem::path& output) {
  Outcome outcome{
      .json = {{"file", output.string()},
               {"size", result.size},
               {"error", {{"mean", result.error.mean}, {"largest", result.error.largest}}},
               {"fit", nullptr}}};
  if (const auto& fit = result.fit) {
    outcome.json["fit"] = {{"before", fit->difference.before},
                           {"after", fit->difference.after},
                           {"after_95th_percentile", fit->high_difference},
                           {"coverage", fit->coverage}};
    outcome.summary = fmt::format(
        "The pictures differ by {:.2f}, and with the look by {:.2f} (mean CIEDE2000; 95% within "
        "{:.2f})\nThey show {:.1f}% of all colours; the rest is extrapolated\n",
        fit->difference.before, fit->difference.after, fit->high_difference, 100 * fit->coverage);
  }
  outcome.summary +=
      fmt::format("Wrote {}: {} points, off by {:.2f} of 255 on average and {:.2f} at most\n",
                  output.string(), result.size, result.error.mean, result.error.largest);
  return outcome;
}

/// Editing is making that starts from a table.
class MakeCommand final : public Command {
 public:
  enum class Start { afresh, from_table };

  explicit MakeCommand(Start start) : edits_(start == Start::from_table) {}

  void declare(Flags& flags) override {
    if (edits_) {
      flags.operand("input", "LUT", options_.table, "The LUT to start from");
    }
    declare_output(flags, options_.output,
                   "The LUT to write: .cube, .3dl, .clf, or a Hald image as .png or .tif");
    flags.integer("size", options_.size, {2, max_portable_lut_size},
                  fmt::format("Points along each axis (default: {})", edits_ ? "the LUT's" : "33"));
    flags.value(
        "title", "TEXT", [this](const std::string& text) { options_.title = text; },
        "The title to store in the file");
    flags.toggle("clip", options_.clips, "Hold the table's values within 0 and 1");
    if (!edits_) {
      flags.path("profile", options_.profile, "Start from a camera profile from calibrate");
      flags.path("before", options_.before, "Start from what turns this picture into --after");
      flags.path("after", options_.after, "The same picture, graded");
    }
    declare_look_flags(flags, options_.look);
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    options_.overwrite = common.overwrite;
    return summarise_table(make_lut(options_, control), options_.output);
  }

 private:
  bool edits_;
  MakeLutOptions options_;
};

class ViewCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    flags.operand("input", "LUT", table_, "The LUT to show; adjustments may follow or replace it")
        .required = false;
    declare_output(flags, options_.output, "The picture to write: .png, .jpg or .tif");
    flags.path("photo", options_.photograph, "Also show this picture, or a video's first frame");
    declare_look_flags(flags, options_.look);
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    options_.overwrite = common.overwrite;
    if (!table_.empty()) {
      options_.look.steps.emplace(options_.look.steps.begin(), table_);
    }
    const auto [width, height] = view_lut(options_, control);
    const std::string file = options_.output.string();
    return {.json = {{"file", file}, {"width", width}, {"height", height}},
            .summary = fmt::format("Wrote {}: {}x{}\n", file, width, height)};
  }

 private:
  std::filesystem::path table_;
  ViewLutOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_lut_make_command() {
  return std::make_unique<MakeCommand>(MakeCommand::Start::afresh);
}

std::unique_ptr<Command> make_lut_edit_command() {
  return std::make_unique<MakeCommand>(MakeCommand::Start::from_table);
}

std::unique_ptr<Command> make_lut_view_command() {
  return std::make_unique<ViewCommand>();
}

}  // namespace stereofuse::cli
