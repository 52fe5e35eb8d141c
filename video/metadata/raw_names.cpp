#include "video/metadata/raw_names.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "core/text/name_order.hpp"

namespace stereofuse {

bool is_raw_name(const std::filesystem::path& file) {
  constexpr auto extensions = std::to_array<std::string_view>(
      {".3fr", ".arw", ".bay", ".cap", ".cr2", ".cr3", ".crw", ".cs1", ".dcr", ".dcs", ".dng",
       ".erf", ".fff", ".iiq", ".k25", ".kdc", ".mdc", ".mef", ".mos", ".mrw", ".nef", ".nrw",
       ".orf", ".ori", ".pef", ".raf", ".raw", ".rw2", ".rwl", ".sr2", ".srf", ".srw", ".x3f"});
  return std::ranges::count(extensions, lower_case(file.extension())) > 0;
}

bool is_x3f_name(const std::filesystem::path& file) {
  return lower_case(file.extension()) == ".x3f";
}

}  // namespace stereofuse
