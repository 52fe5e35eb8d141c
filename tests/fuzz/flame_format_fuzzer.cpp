#include "calibration/lut/flame_format.hpp"

#include <cstdint>

#include "core/error.hpp"
#include "core/files/text_file.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stereofuse;
  try {
    const LutTables tables = parse_3dl(
        decode_text_or_windows_1252({reinterpret_cast<const char*>(data), size}, "lut"), "lut");
    for (const Interpolation between : {Interpolation::tetrahedral, Interpolation::trilinear}) {
      colour_map(tables, between)({-1, 0.4F, 1});
    }
  } catch (const FileError&) {
    return 0;
  }
  return 0;
}
