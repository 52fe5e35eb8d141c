#include "cli/report_flag.hpp"

namespace stereofuse::cli {

void declare_report_flag(Flags& flags, ReportOptions& options) {
  flags.path("report", options.file, "Write a page with a verdict, plots and pictures, as .html");
}

Outcome with_report(Outcome outcome, const ReportOptions& options) {
  outcome.json["report"] = options.is_wanted() ? Json(options.file.string()) : Json(nullptr);
  if (options.is_wanted()) {
    outcome.summary += "Wrote the report " + options.file.string() + "\n";
  }
  return outcome;
}

}  // namespace stereofuse::cli
