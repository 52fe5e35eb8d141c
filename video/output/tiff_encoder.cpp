#include "video/output/tiff_encoder.hpp"

#include <oneapi/tbb/parallel_invoke.h>
#include <tiff.h>

#include <algorithm>
#include <type_traits>

#include "video/output/tiff_structure.hpp"

namespace stereofuse {

namespace {

template <typename Sample>
std::vector<Sample> interleaved(std::span<const Plane> planes, std::size_t width, int top,
                                int bottom) {
  const std::size_t channels = planes.size();
  std::vector<Sample> band(width * channels * (bottom - top));
  Sample* row = band.data();
  for (int y = top; y < bottom; ++y, row += width * channels) {
    const auto* const first = planes[0].template row<Sample>(y);
    if (channels == 1) {
      std::copy_n(first, width, row);
      continue;
    }
    const auto* const second = planes[1].template row<Sample>(y);
    const auto* const third = planes[2].template row<Sample>(y);
    for (std::size_t x = 0; x < width; ++x) {
      row[3 * x] = first[x];
      row[3 * x + 1] = second[x];
      row[3 * x + 2] = third[x];
    }
  }
  return band;
}

/// Each band is written while the next is interleaved.
template <typename Sample>
void write_rows(Size size, std::span<const Plane> planes, const ByteSink& sink) {
  constexpr int rows_at_once = 64;
  std::vector<Sample> ready;
  for (int top = 0; top < size.height || !ready.empty(); top += rows_at_once) {
    std::vector<Sample> next;
    tbb::parallel_invoke(
        [&] {
          next = interleaved<Sample>(planes, size.width, std::min(top, size.height),
                                     std::min(top + rows_at_once, size.height));
        },
        [&] {
          sink(
              {reinterpret_cast<const std::uint8_t*>(ready.data()), ready.size() * sizeof(Sample)});
        });
    ready = std::move(next);
  }
}

template <typename Sample>
void write_samples(Size size, std::span<const Plane> planes, const StillSpec& spec,
                   const ByteSink& sink) {
  constexpr std::uint32_t sample_bytes = sizeof(Sample);
  constexpr int rows_a_strip = 8;
  const auto channels = static_cast<std::uint32_t>(planes.size());
  const std::uint32_t row_bytes = sample_bytes * channels * size.width;
  TiffStructure tiff;
  const std::size_t start = tiff.bytes.size();
  tiff.gap = std::size_t{row_bytes} * size.height;
  std::vector<std::uint32_t> strip_offsets;
  std::vector<std::uint32_t> strip_bytes;
  for (int y = 0; y < size.height; y += rows_a_strip) {
    strip_offsets.push_back(static_cast<std::uint32_t>(start) + row_bytes * y);
    strip_bytes.push_back(row_bytes * std::min(rows_a_strip, size.height - y));
  }
  const auto number = [](std::uint32_t value) {
    return TiffField::of_number(TiffType::unsigned_short, value);
  };
  TiffFields fields{
      {TIFFTAG_IMAGEWIDTH, TiffField::of_number(TiffType::unsigned_long, size.width)},
      {TIFFTAG_IMAGELENGTH, TiffField::of_number(TiffType::unsigned_long, size.height)},
      {TIFFTAG_BITSPERSAMPLE,
       TiffField::of_numbers(TiffType::unsigned_short, std::vector(channels, 8 * sample_bytes))},
      {TIFFTAG_COMPRESSION, number(COMPRESSION_NONE)},
      {TIFFTAG_PHOTOMETRIC, number(channels == 1 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB)},
      {TIFFTAG_STRIPOFFSETS, TiffField::of_numbers(TiffType::unsigned_long, strip_offsets)},
      {TIFFTAG_SAMPLESPERPIXEL, number(channels)},
      {TIFFTAG_ROWSPERSTRIP, number(rows_a_strip)},
      {TIFFTAG_STRIPBYTECOUNTS, TiffField::of_numbers(TiffType::unsigned_long, strip_bytes)},
      {TIFFTAG_PLANARCONFIG, number(PLANARCONFIG_CONTIG)}};
  if constexpr (std::is_floating_point_v<Sample>) {
    fields[TIFFTAG_SAMPLEFORMAT] = number(SAMPLEFORMAT_IEEEFP);
  }
  if (!spec.icc_profile.empty()) {
    fields[TIFFTAG_ICCPROFILE] = {TiffType::undefined, spec.icc_profile};
  }
  tiff.append_directory(std::move(fields), spec.exif_of(0), size, spec.is_srgb);
  sink(std::span(tiff.bytes).first(start));
  write_rows<Sample>(size, planes, sink);
  sink(std::span(tiff.bytes).subspan(start));
}

template <typename Sample>
std::vector<std::uint8_t> encode_samples(Size size, std::span<const Plane> planes,
                                         const StillSpec& spec) {
  constexpr std::size_t room_for_tags = 1 << 20;
  std::vector<std::uint8_t> file;
  file.reserve(sizeof(Sample) * planes.size() * size.area() + room_for_tags);
  write_samples<Sample>(size, planes, spec, [&](std::span<const std::uint8_t> bytes) {
    file.insert(file.end(), bytes.begin(), bytes.end());
  });
  return file;
}

}  // namespace

std::vector<std::uint8_t> encode_tiff(Size size, std::span<const Plane> planes,
                                      const StillSpec& spec) {
  return encode_samples<std::uint16_t>(size, planes, spec);
}

void write_tiff(const Frame& frame, const StillSpec& spec, const ByteSink& sink) {
  write_samples<std::uint16_t>(
      frame.size(), std::array{frame.plane(0), frame.plane(1), frame.plane(2)}, spec, sink);
}

std::vector<std::uint8_t> encode_tiff(const Image<float>& values) {
  const Plane plane{const_cast<std::byte*>(std::as_bytes(values.pixels()).data()),
                    values.width() * std::ptrdiff_t{sizeof(float)}};
  return encode_samples<float>(values.size(), {&plane, 1}, {.is_srgb = false});
}

}  // namespace stereofuse
