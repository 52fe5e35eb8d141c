#include "tests/pipeline/sync/recorded_event.hpp"

#include <fmt/format.h>

#include <cmath>
#include <fstream>

#include "core/statistics.hpp"
#include "samples/scene/noise.hpp"
#include "tests/support/painted_frames.hpp"

namespace stereofuse::test {
namespace {

constexpr Size picture{48, 32};
constexpr int frame_rate = 30;
constexpr int audio_rate = 8000;

/// Passes smoothly through a random value from -1 to 1 at each whole number.
float wander(double position, int seed) {
  const double whole = std::floor(position);
  const auto value = [&](int step) {
    return static_cast<float>(2 * sample::chance(static_cast<int>(whole) + step, seed) - 1);
  };
  return std::lerp(value(0), value(1), smooth_step(0, 1, static_cast<float>(position - whole)));
}

void write_pictures(const Recording& recording, int camera) {
  static const Image<float> scene =
      paint_proxy({96, 96}, [](Point position) { return mottle(position); }).map(luma);
  const auto apart = static_cast<float>(camera % 4);
  std::ofstream out("pictures.raw", std::ios::binary);
  std::string bytes(picture.area(), 0);
  for (int frame = 0; frame < std::lround(recording.seconds * frame_rate); ++frame) {
    const double time = recording.clock.common_time(static_cast<double>(frame) / frame_rate);
    const Point aim = recording.aim(time) + Point{0.02F * apart, 0};
    for (int i = 0; i < picture.area(); ++i) {
      const Point position = normalise(point(i % picture.width, i / picture.width), picture);
      float grey = scene.interpolate(pixel_at(position * 0.6F + aim, scene.size()));
      grey = recording.light ? recording.light(grey, time, position) : grey;
      const auto grain = static_cast<float>(sample::chance(frame * 2048 + i, camera));
      bytes[i] = static_cast<char>(
          std::lround(std::clamp(grey * (240 - 25 * apart) + 2 * grain, 0.F, 255.F)));
    }
    out << bytes;
  }
}

void write_audio(const Recording& recording, int camera) {
  std::vector<float> samples(std::lround(recording.seconds * audio_rate));
  for (int i = 0; i < std::ssize(samples); ++i) {
    const double time = recording.clock.common_time(static_cast<double>(i) / audio_rate);
    const auto hiss = static_cast<float>(sample::chance(i, camera) - 0.5);
    samples[i] = recording.noise(time) / static_cast<float>(1 + camera % 4) + 0.01F * hiss;
  }
  std::ofstream("sound.raw", std::ios::binary)
      .write(reinterpret_cast<const char*>(samples.data()), std::ssize(samples) * 4);
}

}  // namespace

Aim hand_held(int seed) {
  return [seed](double time) {
    return Point{wander(3.1 * time, 1000 + seed), wander(2.3 * time, 2000 + seed)} * 0.06F;
  };
}

Noise bustle(int seed) {
  return [seed](double time) {
    return 0.5F * square(wander(9 * time, 3000 + seed)) * wander(5000 * time, 4000 + seed);
  };
}

Aim on_tripod() {
  return [](double) { return Point{}; };
}

std::filesystem::path SyncTest::record(const Recording& recording) {
  const int camera = recordings_++;
  write_pictures(recording, camera);
  std::string inputs = fmt::format("-f rawvideo -pix_fmt gray -s {}x{} -r {} -i pictures.raw",
                                   picture.width, picture.height, frame_rate);
  if (recording.noise) {
    write_audio(recording, camera);
    inputs += fmt::format(" -f f32le -ar {} -i sound.raw -c:a pcm_s16le", audio_rate);
  }
  const std::string name = fmt::format("{}.mov", camera);
  ffmpeg(fmt::format("{} -pix_fmt yuv420p -preset ultrafast -crf 14 -threads 1 {} {}", inputs,
                     recording.options, name));
  return name;
}

std::vector<ViewSync> SyncTest::sync_files(const std::vector<std::filesystem::path>& files,
                                           const SyncOptions& options,
                                           const std::vector<ExclusionMask>& ignored) {
  return synchronise(probe_views({files}), options, ignored,
                     {.on_message = [this](const Message& message) { messages += message.text; }});
}

ViewSync SyncTest::sync(const Recording& first, const Recording& second,
                        const SyncOptions& options) {
  return sync_files({record(first), record(second)}, options).at(1);
}

}  // namespace stereofuse::test
