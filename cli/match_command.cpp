#include "cli/command.hpp"
#include "cli/flag_groups.hpp"
#include "cli/match_summary.hpp"
#include "cli/outcome.hpp"
#include "cli/report_flag.hpp"
#include "pipeline/jobs/match/match.hpp"

namespace stereofuse::cli {
namespace {

Reference parse_reference(const std::string& text) {
  return text == "mid" ? Reference{.midpoint = true} : Reference{.view = parse_view(text, "mid")};
}

void declare_colour_flags(Flags& flags, ColourOptions& colour) {
  flags.choice<MatchMethod>("method", colour.method,
                            {{"auto", MatchMethod::automatic},
                             {"kmeans", MatchMethod::kmeans},
                             {"reinhard", MatchMethod::reinhard},
                             {"histogram", MatchMethod::histogram},
                             {"mkl", MatchMethod::mkl},
                             {"none", MatchMethod::none}},
                            "How colours are matched (default: auto)");
  flags.value(
      "reference", "left|right|mid|N",
      [&colour](const std::string& text) { colour.reference = parse_reference(text); },
      "The view whose look, size and rate are kept; mid moves a pair halfway (default: left)");
  flags.integer("clusters", colour.clusters, {1, 64}, "Clusters for --method kmeans (default: 6)");
  declare_smoothing_flag(flags, colour.smoothing);
}

void declare_solve_flags(Flags& flags, SolveOptions& solve) {
  flags.path("save-solve", solve.target, "Store the sync, alignment and colour that were found");
  flags.toggle("solve-only", solve.only, "Analyse, but write no pictures; -o may then be left out");
  flags.path("solve", solve.source, "Render from a stored solve, with no analysis");
  flags
      .value(
          "join", "PART",
          [&solve](const std::string& text) { solve.parts.push_back(parse_path(text)); },
          "With --solve: take the pictures from rendered parts, each named in turn, as they are")
      .kind = Flag::Kind::repeated;
  flags.path("rig", solve.rig, "Start from the solve of another take by the same cameras");
}

class MatchCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    declare_input_flags(flags, options_.input);
    declare_output_flags(flags, options_.output, Presence::optional);
    declare_layout_flag(flags, options_.output);
    declare_raw_flags(flags, options_.input.raw);
    declare_front_end_flags(flags, options_.front_end);
    declare_colour_flags(flags, options_.colour);
    declare_sync_flags(flags, options_.sync);
    declare_alignment_flags(flags, options_.alignment);
    flags.choice<bool>("sharpness", options_.sharpness.automatic, {{"off", false}, {"auto", true}},
                       "Bring the softer eye toward the sharper (default: off)");
    flags.number("sharpness-limit", "PIXELS", options_.sharpness.limit, {0.1, 8},
                 "The most blur that --sharpness undoes, as a Gaussian's sigma (default: 2)");
    declare_ignore_flag(flags, options_.exclusion_masks);
    declare_excerpt_flags(flags, options_.excerpt);
    declare_solve_flags(flags, options_.solve);
    declare_report_flag(flags, options_.report);
    flags.path("export-lut", options_.exports.lut,
               "Write the colour match as a LUT: .cube, .3dl, .clf, or a Hald .png");
    flags.path("export-cdl", options_.exports.cdl,
               "Write the ASC CDL nearest to the colour match: .cdl, .cc or .ccc");
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    apply_common_options(common, options_.output);
    options_.report.run = common.run;
    return with_report(summarise(match(options_, control)), options_.report);
  }

 private:
  MatchOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_match_command() {
  return std::make_unique<MatchCommand>();
}

}  // namespace stereofuse::cli
