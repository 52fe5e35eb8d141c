#include "core/files/frame_pattern.hpp"

#include <fmt/format.h>

#include <cstring>

namespace stereofuse {
namespace {

constexpr const char* digits = "0123456789";
constexpr std::size_t max_digits = 18;

}  // namespace

std::optional<FramePattern> FramePattern::parse(const std::filesystem::path& file) {
  const std::string text = file.filename();
  std::optional<FramePattern> pattern;
  for (std::size_t at = text.find('%'); at != std::string::npos; at = text.find('%', at + 1)) {
    const std::size_t run = std::strspn(text.c_str() + at + 1, digits);
    if (run <= 2 && text[at + 1 + run] == 'd') {
      pattern = {text.substr(0, at), text.substr(at + run + 2),
                 run > 0 ? std::stoul(text.substr(at + 1, run)) : 0};
    }
  }
  return pattern;
}

std::string FramePattern::name(std::int64_t number) const {
  return fmt::format("{}{:0{}}{}", before, number, min_digits, after);
}

std::optional<std::int64_t> FramePattern::number_in(const std::filesystem::path& file) const {
  const std::string text = file.filename();
  if (text.size() < before.size() + min_digits + after.size() || !text.starts_with(before) ||
      !text.ends_with(after)) {
    return std::nullopt;
  }
  const std::string number = text.substr(before.size(), text.size() - before.size() - after.size());
  if (number.empty() || number.size() > max_digits ||
      number.find_first_not_of(digits) != std::string::npos) {
    return std::nullopt;
  }
  return std::stoll(number);
}

}  // namespace stereofuse
