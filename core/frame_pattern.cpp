#include "core/frame_pattern.hpp"

#include <fmt/core.h>

namespace stereofuse {

std::optional<FramePattern> FramePattern::parse(const std::filesystem::path& name) {
  const std::string text = name.filename();
  for (auto sign = text.find('%'); sign != std::string::npos; sign = text.find('%', sign + 1)) {
    const std::size_t end = text.find_first_not_of("0123456789", sign + 1);
    if (end != std::string::npos && text[end] == 'd' && end - sign <= 3) {
      FramePattern pattern;
      pattern.folder_ = name.parent_path();
      pattern.before_ = text.substr(0, sign);
      pattern.digits_ = end == sign + 1 ? 1 : std::stoi(text.substr(sign + 1));
      pattern.after_ = text.substr(end + 1);
      return pattern;
    }
  }
  return std::nullopt;
}

std::filesystem::path FramePattern::file(std::int64_t number) const {
  return folder_ / fmt::format("{}{:0{}}{}", before_, number, digits_, after_);
}

}  // namespace stereofuse
