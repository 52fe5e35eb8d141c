#pragma once

#include "cli/outcome.hpp"
#include "cli/parse/flags.hpp"
#include "pipeline/report/report_options.hpp"

namespace stereofuse::cli {

void declare_report_flag(Flags& flags, ReportOptions& options);

/// `outcome`, with the page named in its JSON and its summary.
Outcome with_report(Outcome outcome, const ReportOptions& options);

}  // namespace stereofuse::cli
