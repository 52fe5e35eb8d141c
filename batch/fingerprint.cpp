#include "batch/fingerprint.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>
#include <algorithm>
#include <cstdint>
#include <set>

#include "core/files/byte_coding.hpp"
#include "core/text/name_order.hpp"
#include "video/input/source_files.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t stretch_bytes = 16 << 10;

void describe_by_time(const fs::path& file, ByteWriter& facts) {
  struct stat status{};
  stat(file.c_str(), &status);
  facts.text(file.filename().native());
  facts.integer(status.st_size);
  facts.integer(status.st_mtim.tv_sec);
  facts.integer(status.st_mtim.tv_nsec);
}

/// A file that may be edited in one spot and keep its size is read whole, up to 256 MiB.
std::string content_of(const fs::path& file, bool is_editable) {
  ByteWriter facts;
  facts.text(lower_case(file.filename()));
  if (struct stat status{}; stat(file.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
                            access(file.c_str(), R_OK) == 0) {
    const std::int64_t whole = std::min<std::int64_t>(status.st_size / stretch_bytes + 2, 1 << 14);
    facts.integer(status.st_size);
    facts.word(
        sampled_crc(FileDescriptor(file, O_RDONLY), status.st_size, is_editable ? whole : 16));
  }
  return digest(facts.bytes());
}

bool is_uncompressed(const fs::path& still) {
  const std::set<std::string> extensions{".tif", ".tiff", ".bmp", ".dpx", ".ppm", ".pgm", ".tga"};
  return extensions.contains(extension_of(still));
}

std::string recipe_of(const Take& take, ByteWriter facts,
                      void (*describe)(const fs::path&, ByteWriter&)) {
  facts.text(take.format);
  std::vector<TakeOption> options = take.options;
  std::ranges::stable_sort(options, {}, [](const TakeOption& option) {
    return option.is_step ? std::string_view() : std::string_view(option.name);
  });
  for (const TakeOption& option : options) {
    if (option.name == "report") {  // Giving up a report is no reason to make a video again.
      continue;
    }
    facts.text(option.name);
    if (option.role == Flag::Role::input_file) {
      describe(option.value, facts);
    } else {
      facts.text(option.value);
    }
  }
  return digest(facts.bytes());
}

}  // namespace

bool Fingerprint::shares_footage(const Fingerprint& other) const {
  const std::set<std::string_view> own(contents.begin(), contents.end());
  return std::ranges::any_of(other.contents,
                             [&](const std::string& file) { return own.contains(file); });
}

Fingerprint fingerprint_of(const Take& take) {
  ByteWriter location;
  for (const fs::path& source : take.sources) {
    location.text(fs::absolute(source).lexically_normal().native());
  }
  Fingerprint print{digest(location.bytes())};
  ByteWriter contents;
  ByteWriter times;
  for (const fs::path& file : take.files) {
    contents.text(
        print.contents.emplace_back(content_of(file, take.is_still && is_uncompressed(file))));
    describe_by_time(file, times);
  }
  print.recipe = recipe_of(take, contents, [](const fs::path& file, ByteWriter& facts) {
    facts.text(content_of(file, true));
  });
  print.timed_footage = digest(times.bytes());
  print.timed_recipe = recipe_of(take, times, describe_by_time);
  return print;
}

std::uint32_t sampled_crc(const FileDescriptor& file, std::int64_t bytes, std::int64_t stretches) {
  std::vector<Bytef> stretch(stretch_bytes);
  const std::int64_t last_start = std::max<std::int64_t>(0, bytes - stretch_bytes);
  uLong crc = 0;
  for (std::int64_t i = 0; i < (last_start > 0 ? stretches : 1); ++i) {
    const ssize_t count =
        pread(file.number(), stretch.data(), stretch.size(), last_start * i / (stretches - 1));
    crc = crc32_z(crc, stretch.data(), std::max<ssize_t>(count, 0));
  }
  return static_cast<std::uint32_t>(crc);
}

std::string digest(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) {
    hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001b3;
  }
  return fmt::format("{:016x}", hash);
}

}  // namespace stereofuse
