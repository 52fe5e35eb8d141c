#include "calibration/lut/tidy_text.hpp"

#include <cstdint>

#include "core/error.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    stereofuse::tidy_lut_text({reinterpret_cast<const char*>(data), size}, "lut");
  } catch (const stereofuse::FileError&) {
    return 0;
  }
  return 0;
}
