#include "video/metadata/nal_layers.hpp"

// The first byte says how many of the rest are the codec's configuration.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stereofuse;
  const ByteView input({data, size});
  if (size > 0 && input.u8(0) < size) {
    for (const NalCodec codec : {NalCodec::h264, NalCodec::hevc}) {
      has_second_layer(codec, input.part(1, input.u8(0)), input.from(1 + input.u8(0)));
    }
  }
  return 0;
}
