#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/outcome.hpp"
#include "pipeline/jobs/sample/sample.hpp"

namespace stereofuse::cli {
namespace {

class SampleCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    flags.operand("folder", "DIR", options_.folder, "Where left.mp4 and right.mp4 go");
    flags.value(
        "size", "WIDTHxHEIGHT",
        [this](const std::string& text) { options_.size = parse_size(text, {16, 4096}); },
        "The size of each clip (default: 960x540)");
    flags.integer("frames", options_.frames, {1, 1'000'000},
                  "The length, at 30 frames a second (default: 120)");
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    options_.overwrite = common.overwrite;
    const auto [left, right] = write_sample(options_, control);
    return {.json = {{"files", Json::array({left.string(), right.string()})}},
            .summary = fmt::format("Wrote {} and {}\n", left.string(), right.string())};
  }

 private:
  SampleOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_sample_command() {
  return std::make_unique<SampleCommand>();
}

}  // namespace stereofuse::cli
