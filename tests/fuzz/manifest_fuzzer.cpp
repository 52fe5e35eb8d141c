#include "cli/batch/manifest.hpp"
#include "core/error.hpp"
#include "tests/fuzz/fuzzed_file.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stereofuse;
  static const JobFlags job(BatchJob::match);
  for (const char* name : {"takes.toml", "takes.csv"}) {
    try {
      cli::read_manifest(test::fuzzed_file(name, {data, size}), job, {});
    } catch (const Error&) {
      continue;
    }
  }
  return 0;
}
