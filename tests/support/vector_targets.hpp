#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace stereofuse::test {

/// Runs `check` once for each instruction set that the kernels are built for and this machine has.
template <typename Check>
void on_each_vector_target(Check check) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace stereofuse::test
