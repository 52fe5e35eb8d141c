#pragma once

#include <memory>

#include "core/image/exclusion_mask.hpp"
#include "core/job_control.hpp"
#include "pipeline/io/input/view.hpp"
#include "stereo/sync/signal_source.hpp"

namespace stereofuse {

// The view and the job's control must outlive a source.

std::unique_ptr<SignalSource> audio_source(const View& view, const JobControl& control);

/// It keeps the motion that it has read, and so seldom decodes a frame twice.
std::unique_ptr<SignalSource> motion_source(const View& view, const ExclusionMask& excluded,
                                            const JobControl& control);

}  // namespace stereofuse
