#include "pipeline/jobs/calibrate/patch_screens.hpp"

#include <fmt/format.h>

#include <cmath>
#include <deque>

#include "calibration/chart/reference_chart.hpp"
#include "pipeline/io/output/proxy_still.hpp"

namespace stereofuse {
namespace {

/// Patches on black, in the middle of the screen, where a display is most even.
Proxy screen_of(std::span<const ReferencePatch> patches, Size grid) {
  constexpr Size screen{1920, 1080};
  const int pitch = std::min(screen.width / grid.width, screen.height / grid.height) * 3 / 4;
  const int gap = pitch / 7;
  Proxy picture(screen);
  for (int i = 0; i < std::ssize(patches); ++i) {
    const int left = (screen.width - grid.width * pitch + gap) / 2 + i % grid.width * pitch;
    const int top = (screen.height - grid.height * pitch + gap) / 2 + i / grid.width * pitch;
    for (int y = top; y < top + pitch - gap; ++y) {
      std::fill_n(&picture(left, y), pitch - gap, srgb_from_linear(patches[i].linear));
    }
  }
  return picture;
}

}  // namespace

std::vector<std::filesystem::path> write_patch_screens(const std::filesystem::path& folder,
                                                       Size grid, IfExists if_exists,
                                                       const JobControl& control) {
  if (std::error_code error; !std::filesystem::create_directories(folder, error) && error) {
    throw FileError(folder, "cannot make this folder: " + error.message());
  }
  std::vector<std::filesystem::path> names;
  std::deque<PendingFile> files;
  const auto create = [&](const std::string& name) -> PendingFile& {
    control.throw_if_stopped();
    check_writable(names.emplace_back(folder / name), if_exists, {});
    return files.emplace_back(names.back(), if_exists);
  };
  const ReferenceChart chart = display_patches(grid);
  append_picture(create("chart.png"), screen_of(chart, grid));
  std::string table = "name,R,G,B,X,Y,Z\n";
  for (const ReferencePatch& patch : chart) {
    append_picture(create(patch.name + ".png"), screen_of({&patch, 1}, {1, 1}));
    const Rgb codes = srgb_from_linear(patch.linear) * 255;
    table += fmt::format("{},{},{},{},,,\n", patch.name, std::lround(codes.r), std::lround(codes.g),
                         std::lround(codes.b));
  }
  append_text(create("patches.csv"), table);
  for (PendingFile& file : files) {
    file.commit();
  }
  return names;
}

}  // namespace stereofuse
