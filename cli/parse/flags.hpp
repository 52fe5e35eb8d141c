#pragma once

#include <filesystem>
#include <functional>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "cli/parse/values.hpp"

namespace stereofuse::cli {

/// One flag or operand of a command: all that the parser, a config file and the help need to know.
struct Flag {
  enum class Kind {
    toggle,    ///< Takes no value on the command line, and "true" or "false" in a config.
    single,    ///< Takes one value; the last one given counts.
    repeated,  ///< Takes one value each time it is given.
    step,      ///< The same, and the order counts among all flags of this kind.
    operand,   ///< One word with no flag before it.
    operands,  ///< All the remaining such words.
  };

  Kind kind = Kind::single;
  std::string name;        ///< Without dashes; also its key in a config file.
  std::string value_name;  ///< As the help shows it: "FILE", or "auto|off".
  std::string help;
  /// Stores one value. Throws a `UsageError` that says what was expected.
  std::function<void(const std::string&)> take;
  char letter = 0;  ///< Its short form, if any.
  bool required = false;
  bool hidden = false;  ///< From the help.

  [[nodiscard]] bool is_operand() const { return kind == Kind::operand || kind == Kind::operands; }
  [[nodiscard]] bool takes_many() const {
    return kind == Kind::repeated || kind == Kind::step || kind == Kind::operands;
  }
  /// As messages show it: "--name", or an operand's `value_name`.
  [[nodiscard]] std::string label() const { return is_operand() ? value_name : "--" + name; }
};

/// A command's flags. Each is bound to a variable, whose value is the default and which must
/// outlive this object. A `target` may also be a `std::optional` of its type. The flag that is
/// returned can be changed until the next one is added.
class Flags {
 public:
  using Take = std::function<void(const std::string&)>;

  Flag& add(Flag flag) { return flags_.emplace_back(std::move(flag)); }
  [[nodiscard]] const std::vector<Flag>& all() const { return flags_; }

  Flag& toggle(std::string name, bool& target, std::string help);
  Flag& path(std::string name, std::filesystem::path& target, std::string help);
  Flag& operand(std::string name, std::string value_name, std::filesystem::path& target,
                std::string help);
  Flag& operands(std::string name, std::string value_name,
                 std::vector<std::filesystem::path>& target, std::string help);
  /// A flag whose one value `take` reads.
  Flag& value(std::string name, std::string value_name, Take take, std::string help);

  /// A flag that may repeat, whose values are taken in their order among all such flags.
  Flag& step(std::string name, std::string value_name, Take take, std::string help);

  template <typename Target>
  Flag& integer(std::string name, Target& target, Bounds<int> bounds, std::string help) {
    return value(
        std::move(name), "N",
        [&target, bounds](const std::string& text) { target = parse_integer(text, bounds); },
        std::move(help));
  }

  template <typename Target>
  Flag& number(std::string name, std::string value_name, Target& target, Bounds<double> bounds,
               std::string help) {
    return value(
        std::move(name), std::move(value_name),
        [&target, bounds](const std::string& text) { target = parse_number(text, bounds); },
        std::move(help));
  }

  /// Called as `choice<Codec>("codec", codec, {{"h264", Codec::h264}, ...}, "...")`.
  template <typename Value, typename Target>
  Flag& choice(std::string name, Target& target,
               std::initializer_list<std::pair<const char*, Value>> choices, std::string help) {
    std::vector<std::string> words;
    std::vector<Value> values;
    std::string value_name;
    for (const auto& [word, meaning] : choices) {
      words.emplace_back(word);
      values.push_back(meaning);
      value_name.append(value_name.empty() ? "" : "|").append(word);
    }
    return value(
        std::move(name), std::move(value_name),
        [&target, words, values](const std::string& text) {
          target = values[parse_choice(text, words)];
        },
        std::move(help));
  }

 private:
  std::vector<Flag> flags_;
};

}  // namespace stereofuse::cli
