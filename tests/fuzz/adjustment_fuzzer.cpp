#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "cli/adjustment_values.hpp"
#include "core/error.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stereofuse;
  using namespace stereofuse::cli;
  for (const auto parse : {parse_contrast, parse_gains, parse_temperature, parse_hsl_change,
                           parse_hue_map, parse_curve, parse_node}) {
    try {
      const ColourMap map = map_of(parse({reinterpret_cast<const char*>(data), size}));
      for (const Rgb colour : {Rgb{}, Rgb{1, 0, 0}, Rgb{0.2F, 0.5F, 0.7F}, Rgb{-1, 2, 0.5F}}) {
        if (!std::isfinite(dot(map(colour), Rgb::grey(1)))) {
          std::abort();
        }
      }
    } catch (const UsageError&) {
      continue;
    }
  }
  return 0;
}
