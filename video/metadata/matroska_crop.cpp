#include "video/metadata/matroska_crop.hpp"

#include <array>
#include <bit>

// Matroska (RFC 9559) is nested elements: an identifier, a length and the contents. The leading
// zero bits of the first two say how many more bytes they have.

namespace stereofuse {
namespace {

struct EbmlNumber {
  std::uint64_t marked = 0;  ///< With the bit that ends the zeros, as identifiers are written.
  std::uint64_t value = 0;
};

EbmlNumber take_ebml_number(const ByteView& data, std::size_t& at) {
  const int length = std::countl_zero(static_cast<std::uint8_t>(data.u8(at))) + 1;
  if (length > 8) {
    throw MalformedData();
  }
  std::uint64_t marked = 0;
  for (int n = 0; n < length; ++n) {
    marked = marked << 8 | data.u8(at++);
  }
  return {marked, marked ^ std::uint64_t{1} << 7 * length};
}

}  // namespace

std::optional<Rect> matroska_crop(const ByteView& head, int video_track, Size picture) {
  constexpr std::uint64_t video = 0xE0;
  constexpr std::uint64_t cluster = 0x1F43B675;
  constexpr std::array<std::uint64_t, 4> entered{0x18538067, 0x1654AE6B, 0xAE, video};
  constexpr std::array<std::uint64_t, 4> left_top_right_bottom{0x54CC, 0x54BB, 0x54DD, 0x54AA};
  std::array<int, 4> margins{};
  int track = -1;
  for (std::size_t at = 0; at < head.size();) {
    const std::uint64_t element = take_ebml_number(head, at).marked;
    const std::uint64_t length = take_ebml_number(head, at).value;
    if (element == cluster) {
      break;
    }
    track += element == video ? 1 : 0;
    const auto* side = std::ranges::find(left_top_right_bottom, element);
    if (track == video_track && side != left_top_right_bottom.end() && length <= 4) {
      margins[side - left_top_right_bottom.begin()] =
          static_cast<int>(std::min(head.number(at, length), 1U << 20));
    }
    at += std::ranges::count(entered, element) > 0 ? 0 : length;
  }
  const auto [left, top, right, bottom] = margins;
  const Rect kept{left, top, picture.width - left - right, picture.height - top - bottom};
  return kept.width > 0 && kept.height > 0 && kept.size() != picture ? std::optional(kept)
                                                                     : std::nullopt;
}

}  // namespace stereofuse
