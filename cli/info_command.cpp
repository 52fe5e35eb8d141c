#include "cli/command.hpp"
#include "cli/flag_groups.hpp"
#include "cli/info_summary.hpp"

namespace stereofuse::cli {
namespace {

class InfoCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    flags.operand("file", "FILE", source_,
                  "A video, a still, a folder of frames or a pattern such as %04d.png");
    declare_reading_flags(flags, options_);
  }

  Outcome run(const CommonOptions& /*common*/, const JobControl& /*control*/) override {
    options_.sources = {source_};
    return summarise(probe_views(options_));
  }

 private:
  std::filesystem::path source_;
  InputOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_info_command() {
  return std::make_unique<InfoCommand>();
}

}  // namespace stereofuse::cli
