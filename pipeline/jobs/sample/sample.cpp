#include "pipeline/jobs/sample/sample.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/parallel_invoke.h>

#include <cstdint>
#include <system_error>

#include "core/files/pending_file.hpp"
#include "core/image/frame_conversion.hpp"
#include "core/image/geometry_syntax.hpp"
#include "core/view_clock.hpp"
#include "samples/scene/chimes.hpp"
#include "samples/scene/scene.hpp"
#include "video/output/video_writer.hpp"

namespace stereofuse {
namespace {

constexpr Rational frame_rate{30, 1};

VideoSpec camera_file(Size size, const ViewClock& clock, int threads) {
  constexpr AudioFormat format;
  const auto record = [clock, position = std::int64_t{0}](std::span<float> samples) mutable {
    for (float& value : samples) {
      value = sample::chimes(clock.common_time(static_cast<double>(position++) / format.rate));
    }
    return samples.size();
  };
  return {.container = FileType::mp4,
          .picture = {.size = size, .frame_rate = frame_rate},
          .encoding = {.crf = 17, .preset = "veryfast", .threads = threads},
          .audio = GeneratedAudio{format, record}};
}

/// It starts late, between two of the left camera's frames, and pauses in a take that is long
/// enough to show it.
ViewClock rough_clock(int frames) {
  constexpr int min_frames_to_pause = 300;
  ViewClock clock{12.4 / frame_rate.value()};
  if (frames >= min_frames_to_pause) {
    clock.slips = {{clock.start + (std::floor(frames / 2.0) - 0.5) / frame_rate.value(), 1}};
  }
  return clock;
}

}  // namespace

void declare_flags(Flags& flags, SampleOptions& options) {
  flags.operand("folder", "DIR", options.folder, "Where left.mp4 and right.mp4 go").role =
      Flag::Role::output_file;
  flags.value("size", options.size, size_syntax({16, 4096}), "The size of each clip");
  flags.number("frames", "N", options.frames, {1, 1'000'000},
               "The length, at 30 frames a second (default: 120, or 420 if rough)");
  flags.toggle(
      "rough", options.rough,
      "Add what unlocked cameras in the hand do: a late start, a pause, shake, flare and sheen");
}

std::string summary_of(const SampleResult& result) {
  return fmt::format("Wrote {} and {}\n", result.left.string(), result.right.string());
}

SampleResult write_sample(const SampleOptions& options, const JobControl& control) {
  if (options.size.width % 2 != 0 || options.size.height % 2 != 0) {
    throw UsageError("the sample's width and height must be even");
  }
  if (std::error_code error; !std::filesystem::create_directories(options.folder, error) && error) {
    throw FileError(options.folder, "cannot make this folder: " + error.message());
  }
  const IfExists if_exists = options.overwrite ? IfExists::replace : IfExists::refuse;
  std::array names{options.folder / "left.mp4", options.folder / "right.mp4"};
  for (const std::filesystem::path& name : names) {
    check_writable(name, if_exists, {});
  }
  PendingFile left_file(names[0], if_exists);
  PendingFile right_file(names[1], if_exists);
  const int frames = options.frames.value_or(options.rough ? 420 : 120);
  const ViewClock right_clock = options.rough ? rough_clock(frames) : ViewClock();
  const std::unique_ptr<PictureSink> left =
      open_video_writer(left_file, camera_file(options.size, {}, control.threads), control);
  const std::unique_ptr<PictureSink> right = open_video_writer(
      right_file, camera_file(options.size, right_clock, control.threads), control);

  sample::Scene scene(options.size);
  if (options.rough) {
    scene.add_butterfly({0.8F, 0.95F, 1.15F});
  }
  const auto shoot = [&](PictureSink& video, sample::Eye eye, double seconds) {
    Frame picture = scene.render(eye, seconds);
    picture = options.rough ? sample::hand_held(picture, eye, seconds) : std::move(picture);
    picture =
        eye == sample::Eye::right ? sample::through_second_camera(picture) : std::move(picture);
    const Frame stored = converted(picture, PixelFormat{});
    video.write({&stored, 1});
  };
  for (int frame = 0; frame < frames; ++frame) {
    control.throw_if_stopped();
    const double seconds = frame / frame_rate.value();
    tbb::parallel_invoke(
        [&] { shoot(*left, sample::Eye::left, seconds); },
        [&] { shoot(*right, sample::Eye::right, right_clock.common_time(seconds)); });
    control.report({frame + 1, frames});
  }
  left->finish();
  right->finish();
  left_file.commit();
  right_file.commit();
  return {names[0], names[1]};
}

}  // namespace stereofuse
