#include "video/input/gopro_name.hpp"

#include "video/input/source_files.hpp"

namespace stereofuse {

std::optional<GoProName> GoProName::of(const std::filesystem::path& file) {
  const std::string stem = file.stem();
  const auto is_number_from = [&](std::size_t place) {
    return stem.find_first_not_of("0123456789", place) == std::string::npos;
  };
  if (stem.size() != 8 || !is_number_from(4) || extension_of(file) != ".mp4") {
    return std::nullopt;
  }
  if (stem.starts_with("GOPR")) {
    return GoProName{"GP", 0, stem.substr(4)};
  }
  const std::string series = stem.substr(0, 2);
  if ((series == "GX" || series == "GH" || series == "GP") && is_number_from(2)) {
    return GoProName{series, std::stoi(stem.substr(2, 2)), stem.substr(4)};
  }
  return std::nullopt;
}

}  // namespace stereofuse
