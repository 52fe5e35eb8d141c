#include "commands/command.hpp"

namespace stereofuse {

void declare_flags(Flags& flags, CommonOptions& common) {
  flags.group("Every command");
  flags.toggle("overwrite", common.overwrite, "Replace an existing output").usual();
  flags.toggle("json", common.json, "Print the result as JSON on standard output").usual();
  flags.toggle("quiet", common.quiet, "Print only warnings and errors").letter = 'q';
  flags.number("threads", "N", common.threads, {0, 1024},
               "Threads to use (default: 0, one a core)");
  flags.input("config", common.config, "Read flags from a TOML file; those typed here win");
  flags.toggle("help", common.help, "Print the usual flags").letter = 'h';
  flags.toggle("help-all", common.help_all, "Print every flag").usual();
}

}  // namespace stereofuse
