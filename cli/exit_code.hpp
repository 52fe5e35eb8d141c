#pragma once

namespace stereofuse::cli {

enum class ExitCode { done = 0, failed = 1, wrong_usage = 2, problems_found = 3 };

}  // namespace stereofuse::cli
