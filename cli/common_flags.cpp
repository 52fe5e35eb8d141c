#include "cli/common_flags.hpp"

namespace stereofuse::cli {

void declare_common_flags(Flags& flags, CommonOptions& common, bool& help) {
  flags.toggle("overwrite", common.overwrite, "Replace an existing output");
  flags.toggle("json", common.json, "Print the result as JSON on standard output");
  flags.toggle("quiet", common.quiet, "Print only warnings and errors").letter = 'q';
  flags.integer("threads", common.threads, {0, 1024}, "Threads to use (default: 0, one a core)");
  flags.path("config", common.config, "Read flags from a TOML file; those typed here win");
  flags.toggle("help", help, "Print this help").letter = 'h';
}

}  // namespace stereofuse::cli
