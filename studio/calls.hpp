#pragma once

#include <functional>
#include <span>
#include <string>

#include "studio/workspace.hpp"

namespace stereofuse::studio {

/// Answers the call of a name, whose request is JSON. An answer is a line of JSON, which pictures
/// may follow. A failure is an answer too, with the key "error". Safe to call from many threads.
using Calls = std::function<std::string(const std::string& name, const std::string& request)>;

/// For a studio that was given `files`, and keeps its analyses in `scratch`. Work in progress ends
/// with the last copy.
Calls make_calls(std::span<const Path> files, const Path& scratch, int threads);

}  // namespace stereofuse::studio
