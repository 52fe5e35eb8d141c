#include "tests/pipeline/match/staged_take.hpp"

#include <fmt/format.h>

#include <fstream>

#include "pipeline/io/input/view_reader.hpp"
#include "tests/support/painted_frames.hpp"

namespace stereofuse::test {
namespace {

/// What a small, untagged Y4M file is taken to hold.
constexpr PixelFormat stored{.subsampling = Subsampling::s444, .matrix = Matrix::bt601};

}  // namespace

void store_clip(const Clip& clip, const std::filesystem::path& file) {
  const Size size = clip.front().size();
  std::ofstream out(file, std::ios::binary);
  out << fmt::format("YUV4MPEG2 W{} H{} F30:1 Ip A1:1 C444\n", size.width, size.height);
  for (const Proxy& picture : clip) {
    const Frame frame = paint_frame(size, stored, [&](Point position) {
      return picture.interpolate(pixel_at(position, size));
    });
    out << "FRAME\n";
    for (int row = 0; row < 3 * size.height; ++row) {
      out.write(frame.plane(row / size.height).row<char>(row % size.height), size.width);
    }
  }
}

Clip scene_clip(sample::Eye eye, Size size, int frames, double start_seconds) {
  const sample::Scene scene(size);
  Clip clip;
  for (int frame = 0; frame < frames; ++frame) {
    clip.push_back(make_proxy(scene.render(eye, start_seconds + frame / 30.0), size));
  }
  return clip;
}

Clip changed(Clip clip, const std::function<Rgb(int, Rgb, Point)>& change) {
  for (int frame = 0; frame < std::ssize(clip); ++frame) {
    Proxy& picture = clip[frame];
    for (int y = 0; y < picture.height(); ++y) {
      for (int x = 0; x < picture.width(); ++x) {
        picture(x, y) = change(frame, picture(x, y), normalise(point(x, y), picture.size()));
      }
    }
  }
  return clip;
}

Matched match_clips(const std::vector<Clip>& clips, MatchOptions options, int threads) {
  const ScratchFolder folder;
  for (std::size_t view = 0; view < clips.size(); ++view) {
    options.input.sources.push_back(folder / fmt::format("{}.y4m", view));
    store_clip(clips[view], options.input.sources.back());
  }
  options.output.path = folder / "film.mkv";
  options.output.codec = Codec::ffv1;
  options.output.layout = Layout::streams;
  Matched matched;
  matched.result = match(options, {.threads = threads, .on_message = [&](const Message& message) {
                                     matched.messages += message.text + "\n";
                                   }});
  matched.views = load_clips(options.output.path);
  return matched;
}

std::vector<Clip> load_clips(const std::filesystem::path& file) {
  std::vector<Clip> clips;
  for (const View& view : probe_views({.sources = {file}})) {
    ViewReader reader(view);
    Clip& clip = clips.emplace_back();
    while (const std::optional<TimedFrame> timed = reader.next()) {
      clip.push_back(make_proxy(timed->frame, timed->frame.size()));
    }
  }
  return clips;
}

}  // namespace stereofuse::test
