#include <cstddef>
#include <cstdint>

#include "core/files/byte_coding.hpp"
#include "pipeline/jobs/match/match.hpp"
#include "pipeline/solve/solve_run.hpp"
#include "pipeline/solve/solve_summary.hpp"

// What a solve's chunks hold, as if their checksums were right.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  try {
    if (bytes.starts_with('{')) {
      stereofuse::parse_summary(bytes, 1 + static_cast<int>(size % 2));
    } else {
      using stereofuse::SolveRun;
      SolveRun run = (size % 2 == 0 ? SolveRun::unpack_version_1 : SolveRun::unpack)(bytes, 2);
      for (int frame = 0; frame < run.frames(); ++frame) {
        const stereofuse::MatchOptions options;
        stereofuse::MatchOptions::each_stage(options,
                                             [&]<typename Options>(const Options& /*own*/) {
                                               run.find<typename Options::Record>(frame);
                                             });
      }
    }
  } catch (const stereofuse::MalformedData&) {
    return 0;
  }
  return 0;
}
