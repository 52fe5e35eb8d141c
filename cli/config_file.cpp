#include "cli/config_file.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "cli/spelling.hpp"
#include "core/error.hpp"
#include "core/text_file.hpp"

namespace stereofuse::cli {
namespace {

/// Far more than any set of flags, and small enough that no nesting can exhaust the parser's stack.
constexpr std::size_t max_config_bytes = 16 << 10;

std::string place(const std::filesystem::path& file, const toml::source_region& region) {
  return fmt::format("{}, line {}", file.string(), region.begin.line);
}

bool may_be_configured(const Flag& flag) {
  return flag.name != "config" && flag.name != "help";
}

const Flag& flag_for(std::string_view key, const Flags& flags, const std::string& where) {
  std::string name = british(key);
  std::ranges::replace(name, '_', '-');
  std::vector<std::string> known;
  for (const Flag& flag : flags.all()) {
    if (may_be_configured(flag)) {
      if (flag.name == name) {
        return flag;
      }
      known.push_back(flag.name);
    }
  }
  throw UsageError(fmt::format("{}: unknown key '{}'{}", where, key, suggestion(name, known)));
}

/// A value as it would be typed after its flag.
std::string as_text(const toml::node& value, const std::string& origin) {
  switch (value.type()) {
    case toml::node_type::string:
      return value.as_string()->get();
    case toml::node_type::integer:
      return fmt::format("{}", value.as_integer()->get());
    case toml::node_type::floating_point:
      return fmt::format("{}", value.as_floating_point()->get());
    case toml::node_type::boolean:
      return fmt::format("{}", value.as_boolean()->get());
    default:
      throw UsageError(origin + ": expected text in quotes, a number, true or false");
  }
}

Setting setting_for(const Flag& flag, const toml::node& value, const std::string& origin) {
  Setting setting{.origin = origin};
  if (value.is_array() && flag.takes_many()) {
    for (const toml::node& element : *value.as_array()) {
      setting.values.push_back(as_text(element, origin));
    }
  } else {
    setting.values.push_back(as_text(value, origin));
  }
  setting.turns.assign(setting.values.size(), {.number = value.source().begin.line});
  return setting;
}

}  // namespace

Settings read_config(const Flags& flags, const std::filesystem::path& file) {
  toml::table table;
  try {
    table = toml::parse(read_text_file(file, max_config_bytes));
  } catch (const toml::parse_error& error) {
    throw UsageError(fmt::format("{}: {}", place(file, error.source()), error.description()));
  }
  Settings settings;
  for (const auto& [key, value] : table) {
    const std::string where = place(file, key.source());
    if (value.is_table()) {
      throw UsageError(fmt::format("{}: a config has only plain keys, and no table such as [{}]",
                                   where, key.str()));
    }
    const Flag& flag = flag_for(key.str(), flags, where);
    const std::string origin = fmt::format("{}: {}", where, key.str());
    if (!settings.emplace(flag.name, setting_for(flag, value, origin)).second) {
      throw UsageError(origin + " is set twice, in two spellings");
    }
  }
  return settings;
}

}  // namespace stereofuse::cli
