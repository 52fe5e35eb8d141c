#include "tests/cli/batch/batch_fixture.hpp"

namespace stereofuse::test {
namespace {

TEST_F(Batch, ATakesVerdictIsItsReportsAndTheWorstComesFirst) {
  shoot({"a", "b"});
  // Without a colour match, only the pair whose eyes are one camera's is good.
  fs::copy_file(folder / "left.mp4", folder / "shoot/a_R.mp4",
                fs::copy_options::overwrite_existing);
  const std::string line = "batch shoot --method none --sync off --align off --codec ffv1 -o ";
  for (const std::string out : {"whole", "parts --segment 0.1", "bare --no-reports"}) {
    const json result = result_of(line + out);
    EXPECT_EQ(result["worst_first"], json::array({"b", "a"})) << out;
    EXPECT_EQ(result["takes"][1]["state"], "done");
    EXPECT_EQ(result["takes"][1]["verdict"]["tone"], "bad") << out;
  }
  EXPECT_THAT(folder.read("whole/b.html"), HasSubstr("class=\"verdict bad\""));
  EXPECT_THAT(folder.read("bare/index.html"),
              testing::AllOf(HasSubstr("class=\"verdict bad\""),
                             HasSubstr("src=\"data:image/jpeg;base64,")));
  EXPECT_THAT(folder.read("whole/batch.csv"),
              testing::ContainsRegex("findings\n\"b\",done,[^\n]*,bad,\"The eyes"));
  const Finished strict = run(line + "whole --fail-on bad");
  EXPECT_EQ(strict.exit_code, 3);
  EXPECT_THAT(strict.out, testing::ContainsRegex(
                              "^kept +b +bad: The eyes.*1 judged bad.*\nOpen whole/index.html\n$"));
}

TEST_F(Batch, KeepsACopiedShootAndNeverReplacesAnotherDaysVideo) {
  shoot({"a"});
  folder.write("list.csv", "name,left,right\nmine,shoot/a_L.mp4,shoot/a_R.mp4\n");
  const std::string listed = "batch list.csv -o listed --codec ffv1" + quick;
  result_of(lossless);
  result_of(listed);
  const std::string yesterday = folder.read("out/a.mkv") + folder.read("listed/mine.mkv");
  fs::create_directory(folder / "copy");
  for (const std::string name : {"/a_L.mp4", "/a_R.mp4"}) {
    folder.write("copy" + name, folder.read("shoot" + name));
  }
  EXPECT_EQ(states_after("batch copy -o out --codec ffv1" + quick), (States{{"a", "kept"}}));

  fs::remove_all(folder / "shoot");
  fs::remove(folder / "left.mp4");
  fs::remove(folder / "right.mp4");
  shoot({"a"}, 4);
  for (const char* state : {"done", "kept"}) {
    EXPECT_EQ(states_after(lossless), (States{{"a_2", state}}));
    EXPECT_EQ(states_after(listed), (States{{"mine_2", state}}));
  }
  EXPECT_EQ(folder.read("out/a.mkv") + folder.read("listed/mine.mkv"), yesterday);
}

TEST_F(Batch, AnEarlierBatchsOutputsAreFootageOnlyWhenNamedByThemselves) {
  shoot({"a"});
  result_of("batch shoot -o shoot/videos --codec ffv1" + quick);
  result_of("batch shoot -o shoot --codec ffv1" + quick);
  const json plan = result_of("batch shoot -o tv --dry-run");
  EXPECT_EQ(plan["takes"].size(), 1);
  ASSERT_EQ(plan["skipped"].size(), 2);
  EXPECT_EQ(plan["skipped"][0]["reason"], "an earlier batch made it");
  EXPECT_EQ(result_of("batch shoot/videos -o checks --job check --dry-run")["takes"][0]["sources"],
            json{"shoot/videos/a.mkv"});
}

TEST_F(Batch, ADryRunFindsWhatWillFail) {
  shoot({});
  fs::create_directory(folder / "out");
  folder.write("out/taken.mkv", "mine");
  folder.write("list.csv",
               "name,left,right,codec,lut\nfine,left.mp4,right.mp4,hevc\ntypo,lefft.mp4,right.mp4\n"
               "clash.mp4,left.mp4,right.mp4,ffv1\nlook,left.mp4,right.mp4,,no.cube\n"
               "taken,left.mp4,right.mp4\nalone,left.mp4\n");
  const Finished finished = run("batch list.csv -o out --dry-run");
  EXPECT_EQ(finished.exit_code, 3);
  for (const char* text : {"with --codec=hevc", "lefft.mp4: cannot open: No such file",
                           "cannot hold that --codec", "no.cube: cannot open",
                           "taken.mkv: is there already", "it holds one view", "5 would fail"}) {
    EXPECT_THAT(finished.out, HasSubstr(text));
  }
  EXPECT_THAT(files_in("out"), ElementsAre("taken.mkv"));
}

TEST_F(Batch, ADryRunKnowsThatADualFisheyesFileHoldsBothEyes) {
  shoot({});
  const json plan = result_of("batch left.mp4 -o out --lens canon-5.2mm --dry-run");
  ASSERT_EQ(plan["takes"].size(), 1);
  EXPECT_EQ(plan["takes"][0]["problems"], json::array());
}

/// Runs batches through tests/files/mock_slurm.py.
class MockSlurm : public Batch {
 protected:
  MockSlurm() {
    shoot({"a"}, 30);
    fs::create_directory(folder / "bin");
    for (const std::string tool : {"sbatch", "squeue", "scancel", "sinfo", "scontrol"}) {
      fs::create_symlink(STEREOFUSE_TEST_FILES "/mock_slurm.py", folder / ("bin/" + tool));
    }
  }

  /// `site` has the mock's settings, as variables.
  [[nodiscard]] Finished submit(const std::string& site, const std::string& flags) const {
    std::vector<std::string> words = words_of("env " + site);
    words.insert(words.end(),
                 {"PATH=" + (folder / "bin").string() + ":/usr/bin:/bin", STEREOFUSE_PROGRAM});
    std::ranges::copy(words_of(lossless + " --method none --slurm --segment 0.2 " + flags),
                      std::back_inserter(words));
    return Process(words, folder.path()).wait();
  }

  [[nodiscard]] json site() const { return json::parse(folder.read("bin/site.json")); }
};

TEST_F(MockSlurm, WorksWithinWhateverTheSiteAllows) {
  for (const char* limits : {"MAX_ARRAY=2", "MAX_ARRAY=0", "MAX_TASKS=6", "MAX_TASKS=1",
                             "MAX_MEMORY=1", "TIMEOUTS=sbatch:2,squeue:2,squeue:3"}) {
    fs::remove_all(folder / "out");
    fs::remove(folder / "bin/site.json");
    const Finished finished = submit(limits, "--wait --sbatch=--quiet");
    EXPECT_EQ(finished.exit_code, 0) << limits << finished.err;
    EXPECT_THAT(tags_of("out/a.mkv"), HasSubstr("nb_read_frames=30")) << limits;
    EXPECT_LE(site()["ran"], 8) << "one solve, five segments, the join and the tables; " << limits;
  }
}

TEST_F(MockSlurm, FindsItsJobsOnAnotherClusterWhateverTheEnvironment) {
  ASSERT_EQ(submit("HELD=1", "--sbatch=-Mgpu --sbatch=--mem=7G").exit_code, 0);
  EXPECT_EQ(site()["queue"][0]["memory"], "7G");
  EXPECT_EQ(site()["queue"][0]["time"], "10") << "the partition's limit";
  const std::string elsewhere = "HELD=1 SQUEUE_PARTITION=x SCANCEL_PARTITION=x SLURM_CLUSTERS=y";
  EXPECT_THAT(submit(elsewhere, "").err, HasSubstr("Slurm is still at work"));
  EXPECT_EQ(submit(elsewhere, "--cancel").exit_code, 0);
  EXPECT_EQ(site()["queue"].size(), 0);
}

}  // namespace
}  // namespace stereofuse::test
