#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

namespace stereofuse {

/// An enum lists its words in an `enum_names` function beside it. The first word of a value is the
/// one that is written; any later one is another spelling that is read.
template <typename Enum>
struct EnumName {
  Enum value;
  std::string_view name;
};

template <typename Enum>
concept NamedEnum = requires { enum_names(Enum{}); };

template <NamedEnum Enum>
constexpr std::string_view name_of(Enum value) {
  constexpr auto names = enum_names(Enum{});
  return std::ranges::find(names, value, &EnumName<Enum>::value)->name;
}

template <NamedEnum Enum>
constexpr std::optional<Enum> value_named(std::string_view name) {
  constexpr auto names = enum_names(Enum{});
  const auto found = std::ranges::find(names, name, &EnumName<Enum>::name);
  return found == names.end() ? std::nullopt : std::optional(found->value);
}

}  // namespace stereofuse
