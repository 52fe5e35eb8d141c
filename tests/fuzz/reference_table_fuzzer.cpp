#include <cstdint>

#include "calibration/chart/reference_table.hpp"
#include "core/error.hpp"
#include "core/files/text_file.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stereofuse;
  for (const auto white : {std::optional<TableWhite>(), std::optional(TableWhite::brightest)}) {
    try {
      // A small grid, so that the right number of rows is soon found.
      parse_reference_table(decode_text({reinterpret_cast<const char*>(data), size}, "table"),
                            "table", {2, 1}, white);
    } catch (const FileError&) {
      continue;
    }
  }
  return 0;
}
