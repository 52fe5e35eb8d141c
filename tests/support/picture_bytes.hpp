#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "video/metadata/byte_view.hpp"

// Builds the metadata that cameras put in their pictures and that the ffmpeg program cannot write.

namespace stereofuse::test {

ByteView view_of(const std::string& bytes);
std::string encoded(std::uint32_t value, int length, ByteOrder order = ByteOrder::big);

/// A JPEG with one more segment after its start marker.
std::string with_segment(const std::string& jpeg, int marker, const std::string& body);
std::string with_png_chunk(const std::string& png, const std::string& name,
                           const std::string& body);

/// Exif data, from its TIFF header on.
std::string exif_with_orientation(int code, ByteOrder order = ByteOrder::big);
std::string exif_with_fujifilm_parallax(int hundredths_of_a_percent);
std::string exif_with_nintendo_parallax(float pixels);
std::string with_exif(const std::string& jpeg, const std::string& exif);

enum class IccPrimaries { srgb, display_p3 };
/// A profile with the sRGB curve.
std::string icc_profile(IccPrimaries primaries);

struct MpoPicture {
  std::string jpeg;
  std::uint32_t type = 0x020002;  ///< A viewpoint.
  std::uint32_t viewpoint_number = 0;
};

/// The pictures one after another, `gap` bytes apart, with an index in the first.
std::string mpo_of(const std::vector<MpoPicture>& pictures, ByteOrder order = ByteOrder::big,
                   std::size_t gap = 0);

}  // namespace stereofuse::test
