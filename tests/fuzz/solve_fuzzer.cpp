#include <cstddef>
#include <cstdint>

#include "core/files/byte_coding.hpp"
#include "pipeline/solve/solve_summary.hpp"
#include "pipeline/solve/solved_frame.hpp"

// What a solve's chunks hold, as if their checksums were right.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  try {
    if (bytes.starts_with('{')) {
      stereofuse::parse_summary(bytes);
    } else {
      stereofuse::unpack_frames(bytes, 2);
    }
  } catch (const stereofuse::MalformedData&) {
    return 0;
  }
  return 0;
}
