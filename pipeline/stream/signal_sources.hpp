#pragma once

#include <memory>

#include "core/image/exclusion_mask.hpp"
#include "core/job_control.hpp"
#include "pipeline/io/input/view.hpp"
#include "stereo/sync/signal_source.hpp"

namespace stereofuse {

// The view and the job's control must outlive a source.

std::unique_ptr<SignalSource> audio_source(const View& view, const JobControl& control);

/// It decodes the view's opening only once, however often a longer stretch of that is asked for.
std::unique_ptr<SignalSource> motion_source(const View& view, const ExclusionMask& excluded,
                                            const JobControl& control);

}  // namespace stereofuse
