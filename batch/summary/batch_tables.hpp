#pragma once

#include <string>

#include "batch/summary/batch_result.hpp"
#include "core/fields/json_fields.hpp"

namespace stereofuse {

/// The cause of a failure, or else the job's main findings in a few words.
std::string remark_on(const TakeResult& take);
/// The findings that need a look, each in one line.
std::vector<std::string> finding_lines(const TakeResult& take);

/// A take's sources in one line.
std::string sources_text(const TakeResult& take);

Json batch_json(const BatchResult& result);
std::string batch_csv(const BatchResult& result);

}  // namespace stereofuse
