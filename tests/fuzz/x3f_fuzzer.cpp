#include <cstdlib>

#include "video/raw/x3f.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stereofuse;
  const ByteView input({data, size});
  try {
    const std::optional<ByteView> jpeg = largest_x3f_jpeg(input);
    if (jpeg && input.offset_of(*jpeg) + jpeg->size() > size) {
      std::abort();
    }
  } catch (const MalformedData&) {
    return 0;
  }
  return 0;
}
