#include "cli/parse/flags.hpp"

namespace stereofuse::cli {

Flag& Flags::toggle(std::string name, bool& target, std::string help) {
  const auto take = [&target](const std::string& text) {
    target = parse_choice(text, {"true", "false"}) == 0;
  };
  return add({Flag::Kind::toggle, std::move(name), "", std::move(help), take});
}

Flag& Flags::path(std::string name, std::filesystem::path& target, std::string help) {
  const auto take = [&target](const std::string& text) { target = parse_path(text); };
  return value(std::move(name), "FILE", take, std::move(help));
}

Flag& Flags::operand(std::string name, std::string value_name, std::filesystem::path& target,
                     std::string help) {
  const auto take = [&target](const std::string& text) { target = parse_path(text); };
  return add({.kind = Flag::Kind::operand,
              .name = std::move(name),
              .value_name = std::move(value_name),
              .help = std::move(help),
              .take = take,
              .required = true});
}

Flag& Flags::operands(std::string name, std::string value_name,
                      std::vector<std::filesystem::path>& target, std::string help) {
  const auto take = [&target](const std::string& text) { target.push_back(parse_path(text)); };
  return add({.kind = Flag::Kind::operands,
              .name = std::move(name),
              .value_name = std::move(value_name),
              .help = std::move(help),
              .take = take,
              .required = true});
}

Flag& Flags::value(std::string name, std::string value_name, Take take, std::string help) {
  return add({Flag::Kind::single, std::move(name), std::move(value_name), std::move(help),
              std::move(take)});
}

Flag& Flags::step(std::string name, std::string value_name, Take take, std::string help) {
  return add(
      {Flag::Kind::step, std::move(name), std::move(value_name), std::move(help), std::move(take)});
}

}  // namespace stereofuse::cli
