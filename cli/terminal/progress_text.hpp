#pragma once

#include <string>

#include "core/job_control.hpp"

namespace stereofuse::cli {

/// Seconds as M:SS, or H:MM:SS from an hour on.
std::string clock_text(double seconds);

/// Frames, speed and time left, after `seconds` of work.
std::string progress_line(const Progress& progress, double seconds);

/// The same behind a bar, in fewer than `columns` characters.
std::string progress_bar(const Progress& progress, double seconds, int columns);

}  // namespace stereofuse::cli
