#include "pipeline/jobs/sample/sample.hpp"

#include <oneapi/tbb/parallel_invoke.h>

#include <cstdint>
#include <system_error>

#include "core/files/pending_file.hpp"
#include "core/image/frame_conversion.hpp"
#include "core/image/geometry_syntax.hpp"
#include "samples/scene/chimes.hpp"
#include "samples/scene/scene.hpp"
#include "video/output/video_writer.hpp"

namespace stereofuse {
namespace {

constexpr Rational frame_rate{30, 1};

VideoSpec camera_file(Size size, int threads) {
  constexpr AudioFormat format;
  const auto record = [position = std::int64_t{0}](std::span<float> samples) mutable {
    for (float& value : samples) {
      value = sample::chimes(static_cast<double>(position++) / format.rate);
    }
    return samples.size();
  };
  return {.container = FileType::mp4,
          .picture = {.size = size, .frame_rate = frame_rate},
          .encoding = {.crf = 17, .preset = "veryfast", .threads = threads},
          .audio = GeneratedAudio{format, record}};
}

void shoot(PictureSink& video, const Frame& picture) {
  const Frame stored = converted(picture, PixelFormat{});
  video.write({&stored, 1});
}

}  // namespace

void declare_flags(Flags& flags, SampleOptions& options) {
  flags.operand("folder", "DIR", options.folder, "Where left.mp4 and right.mp4 go").role =
      Flag::Role::output_file;
  flags.value("size", options.size, size_syntax({16, 4096}), "The size of each clip");
  flags.number("frames", "N", options.frames, {1, 1'000'000}, "The length, at 30 frames a second");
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
  const VideoSpec spec = camera_file(options.size, control.threads);
  const std::unique_ptr<PictureSink> left = open_video_writer(left_file, spec, control);
  const std::unique_ptr<PictureSink> right = open_video_writer(right_file, spec, control);

  const sample::Scene scene(options.size);
  for (int frame = 0; frame < options.frames; ++frame) {
    control.throw_if_stopped();
    const double seconds = frame / frame_rate.value();
    tbb::parallel_invoke(
        [&] { shoot(*left, scene.render(sample::Eye::left, seconds)); },
        [&] {
          shoot(*right, sample::through_second_camera(scene.render(sample::Eye::right, seconds)));
        });
    control.report({frame + 1, options.frames});
  }
  left->finish();
  right->finish();
  left_file.commit();
  right_file.commit();
  return {names[0], names[1]};
}

}  // namespace stereofuse
