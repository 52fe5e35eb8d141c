#include "video/limits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"

namespace stereofuse {

void check_picture_size(Size size, const std::filesystem::path& file) {
  if (std::max(size.width, size.height) > max_picture_side || size.area() > max_picture_pixels) {
    throw FileError(
        file,
        fmt::format("a picture of {}x{} is past the limit of {} pixels a side and {} megapixels",
                    size.width, size.height, max_picture_side, max_picture_pixels / 1'000'000));
  }
}

}  // namespace stereofuse
