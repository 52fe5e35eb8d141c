#include "cli/command.hpp"
#include "cli/flag_groups.hpp"
#include "cli/outcome.hpp"
#include "cli/output_summary.hpp"
#include "pipeline/jobs/grade/grade.hpp"

namespace stereofuse::cli {
namespace {

class GradeCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    options_.input.sources.resize(1);
    flags.operand("input", "IN", options_.input.sources[0],
                  "The picture, video or folder of frames");
    declare_reading_flags(flags, options_.input);
    declare_output_flags(flags, options_.output);
    declare_raw_flags(flags, options_.input.raw);
    declare_front_end_flags(flags, options_.front_end);
    declare_smoothing_flag(flags, options_.smoothing);
    declare_excerpt_flags(flags, options_.excerpt);
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    apply_common_options(common, options_.output);
    const GradeResult result = grade(options_, control);
    return summarise_balanced(result.illuminant, result.output);
  }

 private:
  GradeOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_grade_command() {
  return std::make_unique<GradeCommand>();
}

}  // namespace stereofuse::cli
