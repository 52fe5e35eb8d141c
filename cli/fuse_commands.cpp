#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/flag_groups.hpp"
#include "cli/report_flag.hpp"
#include "cli/sensor_pair_flags.hpp"
#include "pipeline/jobs/fuse/fuse.hpp"
#include "pipeline/jobs/fuse/register.hpp"

namespace stereofuse::cli {
namespace {

class FuseCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    auto& sources = options_.pair.input.sources;
    sources.resize(2);
    flags.path("detail", sources[0], "The sharp picture or video, whose frame the result has")
        .required = true;
    flags.path("colour", sources[1], "The one whose colours are true").required = true;
    declare_output_flags(flags, options_.output);
    using enum FuseMethod;
    flags.choice<FuseMethod>("method", options_.method,
                             {{"auto", automatic},
                              {"rgb-diff", rgb_difference},
                              {"ycbcr", ycbcr},
                              {"histogram", histogram},
                              {"reinhard", reinhard}},
                             "How the two are fused; only auto survives parallax (default: auto)");
    declare_report_flag(flags, options_.report);
    declare_smoothing_flag(flags, options_.smoothing);
    declare_front_end_flags(flags, options_.front_end);
    declare_raw_flags(flags, options_.pair.input.raw);
    declare_sensor_pair_flags(flags, options_.pair);
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    apply_common_options(common, options_.output);
    options_.report.run = common.run;
    const FuseResult result = fuse(options_, control);
    Outcome outcome =
        registration_outcome(result.registration, options_.pair.input.sources[1], result.output);
    outcome.json["detail_is_mono"] = result.detail_is_mono;
    outcome.json["covered_share"] = result.covered_fraction;
    outcome.summary.insert(
        0, fmt::format("The colour view covers {:.0f}% of the {}detail view\n",
                       100 * result.covered_fraction, result.detail_is_mono ? "mono " : ""));
    return with_report(std::move(outcome), options_.report);
  }

 private:
  FuseOptions options_;
};

class RegisterCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    auto& sources = options_.pair.input.sources;
    sources.resize(2);
    flags.operand("fixed", "FIXED", sources[0], "The picture or video whose frame the result has");
    flags.operand("moving", "MOVING", sources[1], "The one that is warped onto it");
    declare_output_flags(flags, options_.output);
    flags.toggle("crop", options_.crop, "Keep only the largest rectangle that both cover");
    flags.path("plot", options_.plot, "Draw the matches into this picture");
    declare_sensor_pair_flags(flags, options_.pair);
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    apply_common_options(common, options_.output);
    const RegisterResult result = register_views(options_, control);
    Outcome outcome =
        registration_outcome(result.registration, options_.pair.input.sources[1], result.output);
    outcome.json["crop"] = result.crop ? rect_json(*result.crop) : Json(nullptr);
    return outcome;
  }

 private:
  RegisterOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_fuse_command() {
  return std::make_unique<FuseCommand>();
}

std::unique_ptr<Command> make_register_command() {
  return std::make_unique<RegisterCommand>();
}

}  // namespace stereofuse::cli
