#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/image/proxy.hpp"
#include "pipeline/jobs/match/match.hpp"
#include "samples/scene/scene.hpp"
#include "tests/support/scratch_folder.hpp"

namespace stereofuse::test {

using Clip = std::vector<Proxy>;

/// The sample scene at 30 frames a second, as a perfect camera sees it.
Clip scene_clip(sample::Eye eye, Size size, int frames, double start_seconds = 0);

/// `clip` with `change(frame number, colour, position)` made to every pixel.
Clip changed(Clip clip, const std::function<Rgb(int, Rgb, Point)>& change);

/// Writes a Y4M file.
void store_clip(const Clip& clip, const std::filesystem::path& file);

/// Each view that a file holds.
std::vector<Clip> load_clips(const std::filesystem::path& file);

struct Matched {
  MatchResult result;
  std::vector<Clip> views;
  std::string messages;
};

/// Stores the clips without loss as 0.y4m, 1.y4m and so on, matches them, and reads the video back.
Matched match_clips(const std::vector<Clip>& clips, MatchOptions options = {}, int threads = 2);

}  // namespace stereofuse::test
