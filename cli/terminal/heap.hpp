#pragma once

namespace stereofuse::cli {

/// Sets the process's heap up for video. Left alone, glibc maps and unmaps each large buffer, and
/// the page faults can cost as much as the colour correction. Call it before any thread starts.
void prepare_heap();

}  // namespace stereofuse::cli
