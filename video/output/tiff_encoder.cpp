#include "video/output/tiff_encoder.hpp"

#include <tiffio.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "core/error.hpp"

namespace stereofuse {
namespace {

struct MemoryFile {
  std::vector<std::uint8_t> bytes;
  std::size_t position = 0;

  static tmsize_t write(thandle_t handle, void* data, tmsize_t length) {
    auto& [bytes, position] = *static_cast<MemoryFile*>(handle);
    bytes.resize(std::max(bytes.size(), position + length));
    std::copy_n(static_cast<const std::uint8_t*>(data), length, bytes.data() + position);
    position += length;
    return length;
  }
  static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    auto& [bytes, position] = *static_cast<MemoryFile*>(handle);
    return position =
               offset + (whence == SEEK_SET ? 0 : (whence == SEEK_CUR ? position : bytes.size()));
  }
  static toff_t size(thandle_t handle) { return static_cast<MemoryFile*>(handle)->bytes.size(); }

  TIFF* open(const std::filesystem::path& name) {
    return TIFFClientOpen(
        name.c_str(), "wl", this, [](thandle_t, void*, tmsize_t) { return tmsize_t{0}; }, write,
        seek, [](thandle_t) { return 0; }, size, nullptr, nullptr);
  }
};

}  // namespace

std::vector<std::uint8_t> encode_tiff(Size size, std::span<const Plane> planes,
                                      std::span<const std::uint8_t> icc_profile,
                                      const std::filesystem::path& name) {
  constexpr std::size_t room_for_tags = 1 << 20;
  const auto channels = static_cast<int>(planes.size());
  MemoryFile file;
  file.bytes.reserve(size.area() * channels * 2 + room_for_tags);
  const std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff(file.open(name), TIFFClose);
  const auto check = [&](bool done) {
    if (!done) {
      throw FileError(name, "cannot encode the picture as TIFF");
    }
  };
  check(tiff != nullptr);
  const auto set = [&](ttag_t tag, auto... values) {
    check(TIFFSetField(tiff.get(), tag, values...) == 1);
  };
  set(TIFFTAG_IMAGEWIDTH, size.width);
  set(TIFFTAG_IMAGELENGTH, size.height);
  set(TIFFTAG_BITSPERSAMPLE, 16);
  set(TIFFTAG_SAMPLESPERPIXEL, channels);
  set(TIFFTAG_PHOTOMETRIC, channels == 1 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
  set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  set(TIFFTAG_ROWSPERSTRIP, 8);
  set(TIFFTAG_XRESOLUTION, 72.0);
  set(TIFFTAG_YRESOLUTION, 72.0);
  if (!icc_profile.empty()) {
    set(TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(icc_profile.size()), icc_profile.data());
  }
  std::vector<std::uint16_t> row(size.width * planes.size());
  for (int y = 0; y < size.height; ++y) {
    for (int c = 0; c < channels; ++c) {
      const auto* samples = planes[c].row<std::uint16_t>(y);
      for (int x = 0; x < size.width; ++x) {
        row[x * channels + c] = samples[x];
      }
    }
    check(TIFFWriteScanline(tiff.get(), row.data(), y) == 1);
  }
  check(TIFFFlush(tiff.get()) == 1);
  return std::move(file.bytes);
}

}  // namespace stereofuse
