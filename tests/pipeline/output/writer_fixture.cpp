#include "tests/pipeline/output/writer_fixture.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <utility>

#include "tests/support/process.hpp"

namespace stereofuse::test {
namespace {

void draw(const Frame& viewport, SamplePosition at, const Pattern& pattern) {
  for (at.plane = 0; at.plane < 3; ++at.plane) {
    const Plane& plane = viewport.plane(at.plane);
    for (at.y = 0; at.y < viewport.plane_size(at.plane).height; ++at.y) {
      for (at.x = 0; at.x < viewport.plane_size(at.plane).width; ++at.x) {
        if (viewport.format().depth > 8) {
          plane.row<std::uint16_t>(at.y)[at.x] = static_cast<std::uint16_t>(pattern(at));
        } else {
          plane.row<std::uint8_t>(at.y)[at.x] = static_cast<std::uint8_t>(pattern(at));
        }
      }
    }
  }
}

}  // namespace

int flat_greys(const SamplePosition& at) {
  return at.plane == 0 ? 60 + 40 * at.view : 128;
}

std::vector<View> WriterTest::views_of(int count, Size size, const PixelFormat& format) {
  return std::vector(count, View{.info = {.size = size, .format = format}});
}

WrittenOutput WriterTest::deliver(OutputOptions options, const std::vector<View>& views, int frames,
                                  const Pattern& pattern) {
  const Timeline timeline{.frame_rate = views.front().info.frame_rate,
                          .clocks = std::vector<ViewClock>(views.size()),
                          .frames_expected = frames};
  return deliver(std::move(options), views, timeline, pattern);
}

WrittenOutput WriterTest::deliver(OutputOptions options, const std::vector<View>& views,
                                  const Timeline& timeline, const Pattern& pattern) {
  options.path = folder / options.path;
  const JobControl control{.threads = 2, .on_message = [this](const Message& message) {
                             messages.push_back(message.text);
                           }};
  check_output(options, views);
  OutputWriter writer(options, views, timeline, control);
  working_format = writer.working_format();
  for (int frame = 0; frame < timeline.frames_expected; ++frame) {
    Canvas canvas = writer.new_canvas();
    for (int view = 0; view < std::ssize(views); ++view) {
      draw(canvas.viewports[view], {view, frame}, pattern);
    }
    writer.write(std::move(canvas));
  }
  return writer.finish();
}

std::string WriterTest::ffmpeg(const std::string& arguments) const {
  return output_of("ffmpeg -v error -y " + arguments, folder.path());
}

std::string WriterTest::decoded(const std::string& file, const std::string& pixel_format,
                                int stream) const {
  return ffmpeg(fmt::format("-i {} -map 0:v:{} -vsync 0 -pix_fmt {} -f rawvideo -", file, stream,
                            pixel_format));
}

std::string WriterTest::probed(const std::string& file, const std::string& more) const {
  std::string text = output_of(
      fmt::format("ffprobe -v error -of flat -show_format -show_streams {} {}", more, file),
      folder.path());
  std::erase(text, '"');
  return text;
}

}  // namespace stereofuse::test
