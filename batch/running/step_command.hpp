#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "batch/plan.hpp"

namespace stereofuse {

/// The solve that the segments of a take are rendered from.
std::filesystem::path solve_file_of(const Plan& plan, std::size_t take);

/// The words that run a step, which writes into its `step_folder`. None for a segment that lies
/// past the end of the video, whose length is only known from its solve.
std::vector<std::string> step_command(const Plan& plan, const Step& step, int threads);

}  // namespace stereofuse
