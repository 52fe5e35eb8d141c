#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "calibration/adjust/adjustment_flags.hpp"
#include "core/error.hpp"
#include "core/fields/flags.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stereofuse;
  Adjustment given;
  Flags flags;
  declare_adjustment_flags(
      flags, [&](Adjustment step) { given = std::move(step); },
      [] { return std::vector<Adjustment>(); });
  for (const Flag& flag : flags.all()) {
    try {
      flag.take({reinterpret_cast<const char*>(data), size});
      const ColourMap map = map_of(given);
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
