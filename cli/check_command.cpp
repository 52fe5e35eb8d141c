#include "cli/check_flags.hpp"
#include "cli/check_summary.hpp"
#include "cli/command.hpp"
#include "cli/flag_groups.hpp"
#include "cli/report_flag.hpp"
#include "pipeline/jobs/check/check.hpp"

namespace stereofuse::cli {
namespace {

class CheckCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    declare_input_flags(flags, options_.input);
    flags.path("csv", options_.csv, "Write the figures of every frame to this file");
    declare_report_flag(flags, options_.report);
    declare_limit_flags(flags, options_.limits);
    flags.number("interval", "SECONDS", options_.interval, {0, 60},
                 "How often a frame is examined closely; 0 for all (default: 1)");
    declare_raw_flags(flags, options_.input.raw);
    declare_camera_flags(flags, options_.front_end);
    declare_sync_flags(flags, options_.sync);
    declare_ignore_flag(flags, options_.exclusion_masks);
    declare_excerpt_flags(flags, options_.excerpt);
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    options_.overwrite = common.overwrite;
    options_.report.run = common.run;
    return with_report(summarise(check(options_, control)), options_.report);
  }

 private:
  CheckOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_check_command() {
  return std::make_unique<CheckCommand>();
}

}  // namespace stereofuse::cli
