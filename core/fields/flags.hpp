#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "core/error.hpp"
#include "core/fields/enum_names.hpp"
#include "core/fields/values.hpp"

// An options struct lists its members once, in a `declare_flags` beside it. The command line,
// configs, manifests, help, validation and batches all work from that table.

namespace stereofuse {

struct Flag {
  enum class Kind {
    toggle,    ///< Takes no value on the command line, and "true" or "false" in a config.
    single,    ///< Takes one value; the last one given counts.
    repeated,  ///< Takes one value each time it is given.
    step,      ///< The same, and the order counts among all flags of this kind.
    operand,   ///< One word with no flag before it.
    operands,  ///< All the remaining such words.
  };
  enum class Role { setting, input_file, output_file };
  enum class Phase {
    render,    ///< Counts whenever frames are drawn.
    analysis,  ///< A solve holds its effect.
    trim,      ///< A solve holds its effect, and given beside a solve it acts on top.
  };

  Kind kind = Kind::single;
  std::string name;        ///< Its key: the flag without dashes.
  std::string value_name;  ///< As the help shows it: "FILE", or "auto|off".
  std::string help;
  /// Stores one value. Throws a `UsageError` that says what was expected.
  std::function<void(const std::string&)> take;
  /// What is stored, as `take` would read it; nothing where the member is unset.
  std::function<std::vector<std::string>()> read = [] { return std::vector<std::string>(); };
  std::string group;
  Role role = Role::setting;
  Phase phase = Phase::render;
  char letter = 0;  ///< Its short form, if any.
  bool is_required = false;
  bool is_usual = false;  ///< Shown in the short help.
  bool is_hidden = false;

  Flag& usual() {
    is_usual = true;
    return *this;
  }
  [[nodiscard]] bool is_operand() const { return kind == Kind::operand || kind == Kind::operands; }
  [[nodiscard]] bool takes_many() const {
    return kind == Kind::repeated || kind == Kind::step || kind == Kind::operands;
  }
  /// As the command line shows it: "--name", or an operand's `value_name`.
  [[nodiscard]] std::string label() const { return is_operand() ? value_name : "--" + name; }
  /// `take`, with `origin` in front of an error's message.
  void take_from(const std::string& origin, const std::string& value) const;
};

constexpr auto enum_names(Flag::Role /*unused*/) {
  using enum Flag::Role;
  return std::to_array<EnumName<Flag::Role>>(
      {{setting, "setting"}, {input_file, "input"}, {output_file, "output"}});
}

/// How one value is typed.
template <typename Value>
struct Syntax {
  std::string name;  ///< As the help shows it.
  std::function<Value(std::string_view)> parse;
  std::function<std::string(const Value&)> print;  ///< Empty for a value that stands for none.
};

Syntax<std::filesystem::path> path_syntax(std::string name = "FILE");
Syntax<std::string> text_syntax(std::string name);

/// A value's first word is the one that is printed.
template <typename Value>
Syntax<Value> word_syntax(const std::vector<std::pair<std::string, Value>>& meanings) {
  std::vector<std::string> words(meanings.size());
  std::ranges::transform(meanings, words.begin(), [](const auto& entry) { return entry.first; });
  return {fmt::to_string(fmt::join(words, "|")),
          [=](std::string_view text) { return meanings[parse_choice(text, words)].second; },
          [=](const Value& value) {
            const auto found =
                std::ranges::find(meanings, value, &std::pair<std::string, Value>::second);
            return found == meanings.end() ? "" : found->first;
          }};
}

/// `meanings`, and then an enum's names but for those of `omitted`.
template <NamedEnum Enum, typename Value = Enum>
Syntax<Value> enum_syntax(const std::vector<Enum>& omitted = {},
                          std::vector<std::pair<std::string, Value>> meanings = {}) {
  for (const auto& [value, name] : enum_names(Enum{})) {
    if (std::ranges::count(omitted, value) == 0) {
      meanings.emplace_back(name, value);
    }
  }
  return word_syntax(meanings);
}

/// A table of flags, each bound to a member that must outlive it. A member may be a value, a
/// `std::optional` of one, or a `std::vector` for a flag that repeats. What it holds when its flag
/// is declared is the default, which the help states unless it speaks of one itself. The flag that
/// is returned can be changed until the next is added.
class Flags {
  template <typename Value>
  static Value element_of(const std::optional<Value>&);
  template <typename Value>
  static Value element_of(const std::vector<Value>&);
  template <typename Value>
  static Value element_of(const Value&);
  template <typename Member>
  using Element = decltype(element_of(std::declval<Member>()));

 public:
  [[nodiscard]] const std::vector<Flag>& all() const { return flags_; }
  [[nodiscard]] const Flag* find(std::string_view name) const;

  /// Holds for the flags that are added from now on.
  void group(std::string title, Flag::Phase phase = Flag::Phase::render);
  Flag& add(Flag flag);

  template <typename Member, typename Value>
  Flag& value(std::string name, Member& member, Syntax<Value> syntax, std::string help) {
    constexpr bool repeats = std::is_same_v<Member, std::vector<Value>>;
    const auto take = [&member, parse = syntax.parse](const std::string& text) {
      if constexpr (repeats) {
        member.push_back(parse(text));
      } else {
        member = parse(text);
      }
    };
    const auto read = [&member, print = syntax.print] {
      std::vector<std::string> texts;
      if constexpr (repeats) {
        std::ranges::transform(member, std::back_inserter(texts), print);
      } else if constexpr (std::is_same_v<Member, Value>) {
        texts.push_back(print(member));
      } else if (member) {
        texts.push_back(print(*member));
      }
      std::erase(texts, "");
      return texts;
    };
    return add({repeats ? Flag::Kind::repeated : Flag::Kind::single, std::move(name),
                std::move(syntax.name), std::move(help), take, read});
  }

  /// Whole numbers for a member that holds no others.
  template <typename Member, typename Number = Element<Member>>
  Flag& number(std::string name, std::string unit, Member& member, Bounds<double> bounds,
               std::string help) {
    const auto parse = [bounds](std::string_view text) {
      return static_cast<Number>(std::is_integral_v<Number>
                                     ? parse_integer(text, {static_cast<int>(bounds.minimum),
                                                            static_cast<int>(bounds.maximum)})
                                     : parse_number(text, bounds));
    };
    return value(
        std::move(name), member,
        Syntax<Number>{std::move(unit), parse, [](Number held) { return fmt::to_string(held); }},
        std::move(help));
  }

  template <typename Member>
  Flag& choice(std::string name, Member& member, std::string help) {
    return value(std::move(name), member, enum_syntax<Element<Member>>(), std::move(help));
  }

  /// A file that is read.
  template <typename Member>
  Flag& input(std::string name, Member& member, std::string help,
              Syntax<std::filesystem::path> syntax = path_syntax()) {
    Flag& flag = value(std::move(name), member, std::move(syntax), std::move(help));
    flag.role = Flag::Role::input_file;
    return flag;
  }

  template <typename Member>
  Flag& operand(std::string name, std::string value_name, Member& member, std::string help) {
    Flag& flag =
        input(std::move(name), member, std::move(help), path_syntax(std::move(value_name)));
    flag.kind = flag.takes_many() ? Flag::Kind::operands : Flag::Kind::operand;
    flag.is_required = true;
    return flag.usual();
  }

  /// A file that is written.
  Flag& output(std::string name, std::filesystem::path& member, std::string help);
  /// The one with the key "output" and the letter o, which is required.
  Flag& main_output(std::filesystem::path& member, std::string help);
  Flag& toggle(std::string name, bool& member, std::string help);
  /// "auto" or "off".
  Flag& automatic(std::string name, bool& member, std::string help);

 private:
  std::vector<Flag> flags_;
  std::string group_;
  Flag::Phase phase_ = Flag::Phase::render;
};

/// Throws a `UsageError` for a member that could not have been typed.
template <typename Options>
void check_bounds(Options options) {
  Flags flags;
  declare_flags(flags, options);
  for (const Flag& flag : flags.all()) {
    for (const std::string& value : flag.read()) {
      flag.take_from('`' + flag.name + '`', value);
    }
  }
}

}  // namespace stereofuse
