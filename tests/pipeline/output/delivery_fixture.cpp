#include "tests/pipeline/output/delivery_fixture.hpp"

#include <fmt/core.h>

#include <cstdint>
#include <utility>

#include "tests/support/process.hpp"

namespace stereofuse::test {
namespace {

void draw(const Frame& place, SamplePlace at, const Pattern& pattern) {
  for (at.plane = 0; at.plane < 3; ++at.plane) {
    const Plane& plane = place.plane(at.plane);
    for (at.y = 0; at.y < place.plane_size(at.plane).height; ++at.y) {
      for (at.x = 0; at.x < place.plane_size(at.plane).width; ++at.x) {
        if (place.format().depth > 8) {
          plane.row<std::uint16_t>(at.y)[at.x] = static_cast<std::uint16_t>(pattern(at));
        } else {
          plane.row<std::uint8_t>(at.y)[at.x] = static_cast<std::uint8_t>(pattern(at));
        }
      }
    }
  }
}

}  // namespace

int flat_greys(const SamplePlace& at) {
  return at.plane == 0 ? 60 + 40 * at.view : 128;
}

std::vector<View> DeliveryTest::views_of(int count, Size size, const PixelFormat& format) {
  return std::vector(count, View{.info = {.size = size, .format = format}});
}

Delivered DeliveryTest::deliver(OutputOptions options, const std::vector<View>& views, int frames,
                                const Pattern& pattern) {
  const Timeline timeline{.frame_rate = views.front().info.frame_rate,
                          .clocks = std::vector<ViewClock>(views.size()),
                          .frames_expected = frames};
  return deliver(std::move(options), views, timeline, pattern);
}

Delivered DeliveryTest::deliver(OutputOptions options, const std::vector<View>& views,
                                const Timeline& timeline, const Pattern& pattern) {
  options.path = folder / options.path;
  const JobControl control{.threads = 2, .on_message = [this](const Message& message) {
                             messages.push_back(message.text);
                           }};
  check_output(options, views);
  Delivery delivery(options, views, timeline, control);
  working_format = delivery.working_format();
  for (int frame = 0; frame < timeline.frames_expected; ++frame) {
    Canvas canvas = delivery.new_canvas();
    for (int view = 0; view < std::ssize(views); ++view) {
      draw(canvas.places[view], {view, frame}, pattern);
    }
    delivery.write(std::move(canvas));
  }
  return delivery.finish();
}

std::string DeliveryTest::ffmpeg(const std::string& arguments) const {
  return output_of("ffmpeg -v error -y " + arguments, folder.path());
}

std::string DeliveryTest::decoded(const std::string& file, const std::string& pixel_format,
                                  int stream) const {
  return ffmpeg(fmt::format("-i {} -map 0:v:{} -vsync 0 -pix_fmt {} -f rawvideo -", file, stream,
                            pixel_format));
}

std::string DeliveryTest::probed(const std::string& file, const std::string& more) const {
  std::string text = output_of(
      fmt::format("ffprobe -v error -of flat -show_format -show_streams {} {}", more, file),
      folder.path());
  std::erase(text, '"');
  return text;
}

}  // namespace stereofuse::test
