#pragma once

#include <filesystem>
#include <optional>

#include "core/image/image.hpp"
#include "video/metadata/byte_view.hpp"

namespace stereofuse {

/// How to read samples that no camera's tags describe.
struct BareFormat {
  /// Makes the file a headerless dump: a byte a sample up to 8 bits, else two. Without it, the file
  /// is a grey image.
  std::optional<Size> dump_size;
  std::optional<int> depth;  ///< Unless given, an image's own, and 16 for a dump.
  ByteOrder byte_order = ByteOrder::little;
};

struct BareMosaic {
  Image<std::uint16_t> codes;
  int depth = 16;
  bool is_linear = true;  ///< A dump is, and an image that is tagged so.
};

BareMosaic read_bare_mosaic(const std::filesystem::path& file, const BareFormat& format);

}  // namespace stereofuse
