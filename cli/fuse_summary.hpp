#pragma once

#include "cli/outcome.hpp"
#include "pipeline/jobs/fuse/fuse.hpp"
#include "pipeline/jobs/fuse/register.hpp"

namespace stereofuse::cli {

Outcome summarise(const FuseResult& result);
Outcome summarise(const RegisterResult& result);

}  // namespace stereofuse::cli
