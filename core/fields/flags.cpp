#include "core/fields/flags.hpp"

namespace stereofuse {

void Flag::take_from(const std::string& origin, const std::string& value) const {
  try {
    take(value);
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("{}: {}", origin, error.what()));
  }
}

Syntax<std::filesystem::path> path_syntax(std::string name) {
  return {std::move(name), parse_path,
          [](const std::filesystem::path& file) { return file.string(); }};
}

Syntax<std::string> text_syntax(std::string name) {
  return {std::move(name), [](std::string_view text) { return std::string(text); },
          std::identity()};
}

const Flag* Flags::find(std::string_view name) const {
  const auto found = std::ranges::find(flags_, name, &Flag::name);
  return found == flags_.end() ? nullptr : &*found;
}

void Flags::group(std::string title, Flag::Phase phase) {
  group_ = std::move(title);
  phase_ = phase;
}

Flag& Flags::add(Flag flag) {
  flag.group = group_;
  flag.phase = phase_;
  if (const std::vector<std::string> held = flag.read();
      !held.empty() && held[0] != "false" && flag.help.find("(default") == std::string::npos) {
    flag.help += fmt::format(" (default: {})", held[0]);
  }
  return flags_.emplace_back(std::move(flag));
}

Flag& Flags::output(std::string name, std::filesystem::path& member, std::string help) {
  Flag& flag = value(std::move(name), member, path_syntax(), std::move(help));
  flag.role = Flag::Role::output_file;
  return flag;
}

Flag& Flags::main_output(std::filesystem::path& member, std::string help) {
  Flag& flag = output("output", member, std::move(help));
  flag.letter = 'o';
  flag.is_required = true;
  return flag.usual();
}

Flag& Flags::toggle(std::string name, bool& member, std::string help) {
  Flag& flag = value(std::move(name), member, word_syntax<bool>({{"true", true}, {"false", false}}),
                     std::move(help));
  flag.kind = Flag::Kind::toggle;
  flag.value_name.clear();
  return flag;
}

Flag& Flags::automatic(std::string name, bool& member, std::string help) {
  return value(std::move(name), member, word_syntax<bool>({{"auto", true}, {"off", false}}),
               std::move(help));
}

}  // namespace stereofuse
