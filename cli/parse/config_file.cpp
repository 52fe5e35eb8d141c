#include "cli/parse/config_file.hpp"

#include "cli/parse/toml_file.hpp"
#include "core/error.hpp"

namespace stereofuse::cli {

Settings read_config(const Flags& flags, const std::filesystem::path& file) {
  constexpr std::size_t max_config_bytes = 16 << 10;
  Settings settings;
  for (const TomlEntry& entry : read_toml(file, max_config_bytes).top.entries) {
    const Setting setting{entry.values, entry.origin(),
                          std::vector<Turn>(entry.values.size(), {.number = entry.line})};
    if (!settings.emplace(entry.flag_among(flags.all()).name, setting).second) {
      throw UsageError(entry.origin() + " is set twice, in two spellings");
    }
  }
  return settings;
}

}  // namespace stereofuse::cli
