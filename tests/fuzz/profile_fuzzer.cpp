#include "calibration/profile/profile_file.hpp"
#include "core/error.hpp"
#include "tests/fuzz/fuzzed_file.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stereofuse;
  try {
    profile_text(read_profile(test::fuzzed_file("profile.json", {data, size})));
  } catch (const FileError&) {
    return 0;
  }
  return 0;
}
