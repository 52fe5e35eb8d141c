#include <fcntl.h>
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/files/file_descriptor.hpp"
#include "core/files/part_files.hpp"
#include "core/files/pending_file.hpp"
#include "core/files/storage_limits.hpp"
#include "tests/support/scratch_folder.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::Optional;
using testing::ThrowsMessage;

TEST(FileSet, KnowsAFileUnderASecondInodeButNotItsTwin) {
  const test::ScratchFolder folder;
  const auto time = fs::file_time_type::clock::now();
  for (const char* name : {"C0001.MP4", "C0001.mp4", "renumbered"}) {
    folder.write(name, "footage");
    fs::last_write_time(folder / name, time);
  }
  FileSet inputs;
  inputs.add(folder / "C0001.MP4");
  EXPECT_FALSE(inputs.contains(folder / "C0001.mp4"));
  fs::rename(folder / "renumbered", folder / "C0001.MP4");
  EXPECT_TRUE(inputs.contains(folder / "C0001.MP4"));
}

TEST(PartFiles, OnlyThoseWithoutAProcessAreRemoved) {
  constexpr int no_process = 5'000'000;  // Linux counts to 2^22.
  const test::ScratchFolder folder;
  const std::string own = new_part_name();
  const auto part_of = [&](int process) {
    return fmt::format(".stereofuse-{}{}", process, own.substr(own.rfind('-')));
  };
  const std::string elsewhere = fmt::format(".stereofuse-{}-0@another.part", no_process);
  const std::string forgotten = fmt::format(".stereofuse-{}-1@another.part", no_process);
  const std::string unmarked = fmt::format(".stereofuse-{}-2.part", no_process);
  for (const std::string& name :
       {part_of(no_process), part_of(getppid()), elsewhere, forgotten, unmarked}) {
    folder.write(name, "half a video");
  }
  fs::last_write_time(folder / forgotten, fs::file_time_type::clock::now() - std::chrono::days(40));
  PendingFile(folder / "video", IfExists::refuse).commit();
  EXPECT_THAT(folder.names(),
              testing::UnorderedElementsAre(part_of(getppid()), elsewhere, "video"));
}

TEST(FileDescriptor, ReportsAFailedClose) {
  FileDescriptor file("/dev/null", O_WRONLY);
  close(file.number());
  EXPECT_THAT([&] { file.close_written("video"); },
              ThrowsMessage<FileError>(HasSubstr("video: cannot write")));
}

TEST(StorageLimits, AreKnownBeforeWriting) {
  const test::ScratchFolder folder;
  EXPECT_THAT([&] { check_writable(folder / std::string(300, 'x'), IfExists::refuse, {}); },
              ThrowsMessage<FileError>(HasSubstr("a name this long")));
  check_writable(folder / "12:30 é.mkv", IfExists::refuse, {});
  EXPECT_THAT(folder.names(), testing::IsEmpty());

  EXPECT_EQ(lack_of_room(folder / "video", 1e3, 2), std::nullopt);
  EXPECT_THAT(lack_of_room(folder / "video", 1e9, 1'000'000'000),
              Optional(HasSubstr("space left")));
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit low{2'000'000, usual.rlim_max};
  setrlimit(RLIMIT_FSIZE, &low);
  const std::optional<std::string> cause = lack_of_room(folder / "video", 3e6, 1);
  setrlimit(RLIMIT_FSIZE, &usual);
  EXPECT_THAT(cause, Optional(HasSubstr("limit of 2.0 MB")));
}

}  // namespace
}  // namespace stereofuse
