#include "commands/config_file.hpp"

#include <fmt/ranges.h>
#include <cstdlib>
#include <set>
#include "commands/toml_file.hpp"

namespace stereofuse {
namespace {

constexpr std::size_t max_config_bytes = 16 << 10;

std::string config_value(const Flag& flag, const std::string& value) {
  // Only numbers that are read back as the same text go without quotes.
  const bool is_number = flag.role == Flag::Role::setting &&
                         fmt::to_string(std::strtod(value.c_str(), nullptr)) == value &&
                         value != "-0" &&
                         value.find_first_not_of("-.0123456789") == std::string::npos;
  return flag.kind == Flag::Kind::toggle || is_number ? value : toml_string(value);
}

/// Whether a kind of step comes again after another kind, which plain keys cannot say.
bool steps_alternate(std::span<const KeyValue> list) {
  std::set<std::string> seen;
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (!seen.insert(list[i].key).second && list[i - 1].key != list[i].key) {
      return true;
    }
  }
  return false;
}

}  // namespace

Settings read_config(const Flags& flags, const std::filesystem::path& file) {
  const TomlFile toml = read_toml(file, max_config_bytes, "step");
  Settings settings;
  for (const TomlEntry& entry : toml.top.entries) {
    const Setting setting{entry.values, entry.origin(),
                          std::vector<Turn>(entry.values.size(), {.number = entry.line})};
    if (!settings.emplace(entry.flag_among(flags.all()).name, setting).second) {
      throw UsageError(entry.origin() + " is set twice, in two spellings");
    }
  }
  // Tables written inline share a line, so their order is counted.
  std::size_t number = max_config_bytes;
  for (const TomlTable& table : toml.listed) {
    for (const TomlEntry& entry : table.entries) {
      const Flag& flag = entry.flag_among(flags.all());
      if (flag.kind != Flag::Kind::step) {
        throw UsageError(entry.origin() +
                         ": only LUTs and adjustments go in a [[step]]; put this above the first");
      }
      Setting& setting = settings[flag.name];
      setting.origin = setting.origin.empty() ? entry.origin() : file.string() + ": " + entry.key;
      setting.values.insert(setting.values.end(), entry.values.begin(), entry.values.end());
      setting.turns.resize(setting.values.size(), {.number = ++number});
    }
  }
  return settings;
}

std::string config_text(const Flags& flags, std::span<const KeyValue> list) {
  const bool needs_tables = steps_alternate(list);
  std::string text = "version = 1\n";
  for (std::size_t i = 0; i < list.size();) {
    const Flag& flag = *flags.find(list[i].key);
    std::vector<std::string> values;
    for (; i < list.size() && list[i].key == flag.name; ++i) {
      values.push_back(config_value(flag, list[i].value));
    }
    text += needs_tables && flag.kind == Flag::Kind::step ? "\n[[step]]\n" : "";
    text += values.size() == 1
                ? fmt::format("{} = {}\n", flag.name, values[0])
                : fmt::format("{} = [\n  {},\n]\n", flag.name, fmt::join(values, ",\n  "));
  }
  if (text.size() > max_config_bytes) {
    throw UsageError("these settings take more than the 16 KiB that a config may have");
  }
  return text;
}

}  // namespace stereofuse
