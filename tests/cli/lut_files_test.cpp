#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"
#include "tests/support/scratch_folder.hpp"

namespace stereofuse::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class LutFiles : public testing::Test {
 protected:
  LutFiles() {
    folder.write("halve.cube", "TITLE Halve\nLUT_1D_SIZE 2\n0 0 0\n0.5 0.5 0.5\n");
    folder.write("invert.cube", "LUT_1D_SIZE 2\n1 1 1\n0 0 0\n");
  }

  Finished run(const std::string& line) const {
    std::vector<std::string> words = words_of(line);
    words.insert(words.begin(), STEREOFUSE_PROGRAM);
    return Process(words, folder.path()).wait();
  }

  void expect_refusal(const std::string& line, int exit_code, const std::string& cause) const {
    const Finished finished = run(line);
    EXPECT_EQ(finished.exit_code, exit_code) << line;
    EXPECT_THAT(finished.err, HasSubstr(cause));
    EXPECT_EQ(folder.names().size(), 2);
  }

  ScratchFolder folder;
};

TEST_F(LutFiles, TheFamilyListsItsCommands) {
  const std::string page = run("lut --help").out;
  EXPECT_THAT(page, HasSubstr("\n  lut convert "));
  EXPECT_THAT(page, testing::Not(HasSubstr("\n  sample ")));
  EXPECT_EQ(run("help lut").out, page);
  expect_refusal("lut", 2, page);
  EXPECT_THAT(run("help lut info").out, HasSubstr("Usage: stereofuse lut info LUT"));
  expect_refusal("lut covnert", 2, "unknown command 'lut covnert'; did you mean convert?");
  expect_refusal("lut halve.cube", 2, "'stereofuse lut --help' lists them");
  expect_refusal("combine", 2, "did you mean lut combine?");
  expect_refusal("luts", 2, "did you mean lut?");
}

TEST_F(LutFiles, CombineKeepsTheOrder) {
  ASSERT_EQ(run("lut combine halve.cube invert.cube -o both.clf --size 3").exit_code, 0);
  const json both = json::parse(run("lut info both.clf --json").out);
  EXPECT_EQ(both["title"], "Halve + invert");
  EXPECT_EQ(both["steps"], json::parse(R"([{"kind": "3D", "size": 3}])"));
  EXPECT_EQ(both["black"], json({1, 1, 1}));
  EXPECT_EQ(both["white"], json({0.5, 0.5, 0.5}));
  EXPECT_EQ(both["greys_rise"], false);
  EXPECT_THAT(run("lut info halve.cube").out, HasSubstr("outputs   0 to 0.5\n"));
}

TEST_F(LutFiles, ConvertLosesNoFile) {
  expect_refusal("lut convert halve.cube -o ./halve.cube --overwrite", 1, "is an input");
  expect_refusal("lut convert halve.cube -o invert.cube", 1, "already exists");
  expect_refusal("lut convert halve.cube -o a.jpg", 2, "must end in .cube");
  expect_refusal("lut convert halve.cube invert.cube -o a.cube", 2, "one name too many");
  expect_refusal("lut convert missing.cube -o a.cube", 1, "missing.cube");
}

}  // namespace
}  // namespace stereofuse::test
