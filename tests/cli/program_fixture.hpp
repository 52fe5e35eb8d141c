#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"
#include "tests/support/scratch_folder.hpp"

namespace stereofuse::test {

/// Runs the program in a folder of its own, on lines that are split at their spaces.
class ProgramFixture : public testing::Test {
 protected:
  Finished run(std::string_view line) const {
    std::vector<std::string> words = words_of(line);
    words.insert(words.begin(), STEREOFUSE_PROGRAM);
    return Process(words, folder.path()).wait();
  }

  nlohmann::json result_of(const std::string& line) const {
    const Finished finished = run(line + " --json");
    EXPECT_EQ(finished.exit_code, 0) << finished.err;
    return nlohmann::json::parse(finished.out);
  }

  void expect_failure(std::string_view line, int exit_code, const std::string& cause) const {
    const std::vector<std::string> before = folder.names();
    const Finished finished = run(line);
    EXPECT_EQ(finished.exit_code, exit_code) << line;
    EXPECT_THAT(finished.err, testing::HasSubstr(cause));
    EXPECT_EQ(folder.names(), before);
  }

  ScratchFolder folder;
};

}  // namespace stereofuse::test
