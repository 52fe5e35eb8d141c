#include "core/fields/flags.hpp"
#include "pipeline/report/report_options.hpp"

namespace stereofuse {

void declare_flags(Flags& flags, ReportOptions& options) {
  flags.group("Output", Flag::Phase::analysis);
  flags.output("report", options.file, "Write a page with a verdict, plots and pictures, as .html")
      .usual();
  flags.toggle(
      "verdict", options.judges,
      "Judge the result even without --report, and add a thumbnail to the verdict of --json");
}

}  // namespace stereofuse
