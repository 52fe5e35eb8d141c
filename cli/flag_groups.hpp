#pragma once

#include "cli/command.hpp"
#include "cli/parse/flags.hpp"
#include "pipeline/io/input/input_options.hpp"
#include "pipeline/io/input/timeline.hpp"
#include "pipeline/io/output/output_options.hpp"
#include "pipeline/stream/front_end/front_end_options.hpp"
#include "pipeline/stream/sync.hpp"
#include "stereo/alignment/alignment_options.hpp"

// Flags that several commands share.

namespace stereofuse::cli {

enum class Presence { required, optional };

/// The views, and how to read them.
void declare_input_flags(Flags& flags, InputOptions& options);
/// The part of those that says how to read any one file.
void declare_reading_flags(Flags& flags, InputOptions& options);
/// --start and --frames.
void declare_excerpt_flags(Flags& flags, Excerpt& excerpt);
/// The output's name, target, encoding and audio.
void declare_output_flags(Flags& flags, OutputOptions& options, Presence name = Presence::required);
/// For commands that write more than one view.
void declare_layout_flag(Flags& flags, OutputOptions& options);

void declare_sync_flags(Flags& flags, SyncOptions& options);
/// Gives `options` its part of the flags that every command has.
void apply_common_options(const CommonOptions& common, OutputOptions& options);

void declare_raw_flags(Flags& flags, RawOptions& options);
void declare_white_balance_flag(Flags& flags, WhiteBalance& balance);
/// White balance, profiles and input LUTs.
void declare_camera_flags(Flags& flags, FrontEndOptions& options);
/// Those, and the look.
void declare_front_end_flags(Flags& flags, FrontEndOptions& options);
void declare_smoothing_flag(Flags& flags, double& seconds);

void declare_alignment_flags(Flags& flags, AlignmentOptions& alignment);
void declare_ignore_flag(Flags& flags, std::vector<std::filesystem::path>& masks);

}  // namespace stereofuse::cli
