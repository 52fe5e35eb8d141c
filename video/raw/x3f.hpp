#pragma once

#include <optional>

#include "video/metadata/byte_view.hpp"

namespace stereofuse {

/// The largest JPEG in a Sigma X3F file, if it has any. Throws `MalformedData`.
std::optional<ByteView> largest_x3f_jpeg(ByteView file);

}  // namespace stereofuse
