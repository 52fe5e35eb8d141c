#include <gmock/gmock.h>
#include <sys/stat.h>

#include <array>
#include <string>

#include "core/error.hpp"
#include "core/files/frame_pattern.hpp"
#include "core/files/pending_file.hpp"
#include "core/files/text_file.hpp"
#include "tests/support/scratch_folder.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr std::array<std::uint8_t, 3> new_bytes{'n', 'e', 'w'};

TEST(PendingFile, ReplacesItsTargetOnlyOnCommitAndKeepsItsPermissions) {
  const test::ScratchFolder folder;
  folder.write("film", "earlier");
  fs::permissions(folder / "film", fs::perms{0640});
  PendingFile file(folder / "film", IfExists::replace);
  file.append(new_bytes);
  EXPECT_EQ(folder.read("film"), "earlier");
  file.commit();
  EXPECT_EQ(folder.read("film"), "new");
  EXPECT_EQ(fs::status(folder / "film").permissions(), fs::perms{0640});
  EXPECT_THAT(folder.names(), ElementsAre("film"));
}

TEST(PendingFile, LeavesNothingWhenDropped) {
  const test::ScratchFolder folder;
  PendingFile(folder / "film", IfExists::refuse).append(new_bytes);
  EXPECT_THAT(folder.names(), ElementsAre());
}

TEST(PendingFile, SparesAFileThatAppearedMeanwhile) {
  const test::ScratchFolder folder;
  PendingFile file(folder / "film", IfExists::refuse);
  folder.write("film", "another job's");
  EXPECT_THAT([&] { file.commit(); }, ThrowsMessage<FileError>(HasSubstr("already exists")));
  EXPECT_EQ(folder.read("film"), "another job's");
}

TEST(PendingFile, WritesThroughALinkAndTakesTheLongestName) {
  const test::ScratchFolder folder;
  const std::string longest(255, 'x');
  folder.write(longest, "earlier");
  fs::create_symlink(longest, folder / "link");
  PendingFile file(folder / "link", IfExists::replace);
  file.append(new_bytes);
  file.commit();
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(folder.read(longest), "new");
}

TEST(CheckWritable, FindsAnInputUnderAnyName) {
  const test::ScratchFolder folder;
  folder.write("input", "footage");
  fs::create_symlink("input", folder / "soft");
  fs::create_hard_link(folder / "input", folder / "hard");
  fs::create_directory(folder / "inner");
  fs::create_directory_symlink(".", folder / "here");
  FileSet inputs;
  inputs.add(folder / "soft");
  for (const char* name :
       {"input", "./input", "soft", "hard", "inner/../input", "here/input", "missing/../input"}) {
    EXPECT_THAT([&] { check_writable(folder / name, IfExists::replace, inputs); },
                ThrowsMessage<FileError>(HasSubstr("is an input")))
        << name;
  }
}

TEST(CheckWritable, NamesTheCause) {
  const test::ScratchFolder folder;
  folder.write("kept", "");
  fs::create_directory(folder / "folder");
  mkfifo((folder / "pipe").c_str(), 0600);
  for (const auto& [name, cause] : {std::pair{"kept", "kept: already exists; `overwrite`"},
                                    {"folder", "not a regular file"},
                                    {"pipe", "not a regular file"},
                                    {"missing/film", "its folder does not exist"}}) {
    EXPECT_THAT([&] { check_writable(folder / name, IfExists::refuse, {}); },
                ThrowsMessage<FileError>(HasSubstr(cause)));
  }
}

TEST(FramePattern, WritesAndReadsItsNumber) {
  const FramePattern pattern = *FramePattern::parse("50%d/100%-%04d.png");
  EXPECT_EQ(pattern.name(7), "100%-0007.png");
  EXPECT_EQ(pattern.number_in("100%-12345.png"), 12345);
  EXPECT_EQ(pattern.number_in("100%-7.png"), std::nullopt);
  EXPECT_EQ(FramePattern::parse("%d.png")->name(0), "0.png");
  EXPECT_FALSE(FramePattern::parse("50%d/100%.png"));
}

TEST(DecodeText, GivesTheSameTextHoweverItWasSaved) {
  for (const std::string& bytes : {
           "a\né"s,
           "a\r\né"s,
           "a\ré"s,
           "\xEF\xBB\xBF"s + "a\né",
           "\xFF\xFE"s + "a\0\r\0\n\0\xE9\0"s,
           "\xFE\xFF\0a\0\n\0\xE9"s,
           "a\0\n\0\xE9\0"s,
           "\0a\0\n\0\xE9"s,
           "\xFF\xFE\0\0a\0\0\0\n\0\0\0\xE9\0\0\0"s,
       }) {
    EXPECT_EQ(decode_text(bytes, "a.txt"), "a\né") << testing::PrintToString(bytes);
  }
  EXPECT_EQ(decode_text("", "a.txt"), "");
}

TEST(DecodeText, DoesNotGuessACodePage) {
  EXPECT_THAT([] { decode_text("one\r\ncaf\xE9\r\n", "a.txt"); },
              ThrowsMessage<FileError>(HasSubstr("a.txt: line 2 is not UTF-8")));
  EXPECT_THAT([] { decode_text("RIFF\0\0\0"s, "a.txt"); },
              ThrowsMessage<FileError>(HasSubstr("not a text file")));
}

TEST(ReadTextFile, StopsAtItsLimit) {
  const test::ScratchFolder folder;
  folder.write("full", std::string(1024, 'x'));
  folder.write("over", std::string(1025, 'x'));
  EXPECT_EQ(read_text_file(folder / "full", 1024).size(), 1024U);
  EXPECT_THAT([&] { read_text_file(folder / "over", 1024); },
              ThrowsMessage<FileError>(HasSubstr("over: is larger than the limit of 1 KiB")));
}

}  // namespace
}  // namespace stereofuse
