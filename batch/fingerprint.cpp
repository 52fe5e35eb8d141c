#include "batch/fingerprint.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdint>

#include "core/files/byte_coding.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

void describe(const fs::path& file, ByteWriter& facts) {
  struct stat status{};
  stat(file.c_str(), &status);
  facts.text(file.filename().native());
  facts.integer(status.st_size);
  facts.integer(status.st_mtim.tv_sec);
  facts.integer(status.st_mtim.tv_nsec);
}

}  // namespace

Fingerprint fingerprint_of(const Take& take) {
  ByteWriter place;
  for (const fs::path& source : take.sources) {
    place.text(fs::absolute(source).lexically_normal().native());
  }
  ByteWriter facts;
  for (const fs::path& file : take.files) {
    describe(file, facts);
  }
  const std::string footage = digest(facts.bytes());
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
  return {digest(place.bytes()), footage, digest(facts.bytes())};
}

std::string digest(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) {
    hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001b3;
  }
  return fmt::format("{:016x}", hash);
}

}  // namespace stereofuse
