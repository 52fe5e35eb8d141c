#include "batch/state/batch_folder.hpp"
#include "batch/state/plan_file.hpp"
#include "core/error.hpp"
#include "tests/fuzz/fuzzed_file.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stereofuse;
  const std::filesystem::path file = test::fuzzed_file(state_folder({}) / "plan", {data, size});
  try {
    const Plan plan = read_plan(file.parent_path().parent_path());
    for (const Step& step : plan.steps) {
      if (step.take >= plan.takes.size()) {
        std::abort();
      }
    }
  } catch (const FileError&) {
    return 0;
  }
  return 0;
}
