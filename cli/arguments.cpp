// The only file that includes CLI11, which is slow to compile.

#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "cli/spelling.hpp"
#include "core/error.hpp"

namespace stereofuse::cli {
namespace {

std::string spellings_of(const Flag& flag) {
  std::string names = "--" + flag.name;
  if (const auto at = flag.name.find("colour"); at != std::string::npos) {
    names += ",--" + std::string(flag.name).erase(at + 4, 1);
  }
  return flag.letter != 0 ? fmt::format("{},-{}", names, flag.letter) : names;
}

CLI::Option* declare(CLI::App& parser, const Flag& flag) {
  switch (flag.kind) {
    case Flag::Kind::toggle:
      return parser.add_flag(spellings_of(flag));
    case Flag::Kind::operand:
      return parser.add_option(flag.value_name);
    case Flag::Kind::operands:
      return parser.add_option(flag.value_name)->expected(1, -1)->allow_extra_args()->take_all();
    default:
      return parser.add_option(spellings_of(flag))->take_all();
  }
}

[[noreturn]] void refuse_word(const std::string& word, const Flags& flags) {
  if (!word.starts_with('-')) {
    throw UsageError(fmt::format("'{}' is one name too many", word));
  }
  std::vector<std::string> known;
  for (const Flag& flag : flags.all()) {
    if (!flag.is_operand()) {
      known.push_back(flag.label());
    }
  }
  const std::string typed = word.substr(0, word.find('='));
  throw UsageError(fmt::format("unknown flag {}{}", typed, suggestion(typed, known)));
}

}  // namespace

Settings read_arguments(const Flags& flags, std::span<const std::string> words) {
  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  std::vector<const CLI::Option*> options;
  for (const Flag& flag : flags.all()) {
    options.push_back(declare(parser, flag));
  }
  try {
    parser.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::ArgumentMismatch&) {
    throw UsageError(words.back() + " needs a value");
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  for (const std::string& word : parser.remaining()) {
    if (word != "--") {
      refuse_word(word, flags);
    }
  }
  Settings settings;
  for (std::size_t f = 0; f < options.size(); ++f) {
    const Flag& flag = flags.all()[f];
    std::vector<std::string> values = options[f]->results();
    if (values.empty()) {
      continue;
    }
    if (flag.kind == Flag::Kind::toggle || flag.kind == Flag::Kind::single) {
      values.erase(values.begin(), values.end() - 1);
    }
    settings[flag.name] = {values, flag.label()};
  }
  return settings;
}

}  // namespace stereofuse::cli
