#include "calibration/balance/white_balance.hpp"
#include "core/image/geometry_syntax.hpp"

namespace stereofuse {
namespace {

WhiteBalance parse_gains_or_temperature(std::string_view text) {
  std::vector<std::string_view> parts = split(text, ',');
  if (parts.size() == 3) {
    const auto gain = [&](int c) {
      return static_cast<float>(parse_number(parts[c], {0.01, 100}));
    };
    return ChannelGains{{gain(0), gain(1), gain(2)}};
  }
  if (parts.size() > 3) {
    throw UsageError(
        "expected three gains, as in 1.9,1,1.4, or a temperature, as in 5600K or 5600K,10");
  }
  if (parts[0].ends_with('K') || parts[0].ends_with('k')) {
    parts[0].remove_suffix(1);
  }
  constexpr double max_tint = LightTemperature::max_tint;
  return LightTemperature{
      parse_number(parts[0], {LightTemperature::min_kelvin, LightTemperature::max_kelvin}),
      parts.size() == 2 ? parse_number(parts[1], {-max_tint, max_tint}) : 0};
}

WhiteBalance parse_white_balance(std::string_view given) {
  std::string text(given);
  if (text.starts_with("gray")) {
    text[2] = 'e';
  }
  if (constexpr std::string_view region = "grey:"; text.starts_with(region)) {
    return GreyRegion{rect_syntax().parse(given.substr(region.size()))};
  }
  if (text.find_first_of(".0123456789") == 0) {
    return parse_gains_or_temperature(text);
  }
  std::vector<std::string> words{"camera", "none"};
  for (const auto& method : enum_names(BalanceMethod{})) {
    words.emplace_back(method.name);
  }
  const std::size_t choice = parse_choice(text, words);
  return choice == 0   ? WhiteBalance(AsShot{})
         : choice == 1 ? WhiteBalance(Unbalanced{})
                       : value_named<BalanceMethod>(words[choice]).value();
}

struct TypedBalance {
  std::string operator()(AsShot /*unused*/) const { return "camera"; }
  std::string operator()(Unbalanced /*unused*/) const { return "none"; }
  std::string operator()(BalanceMethod method) const { return std::string(name_of(method)); }
  std::string operator()(GreyRegion grey) const {
    return "grey:" + rect_syntax().print(grey.pixels);
  }
  std::string operator()(ChannelGains by) const {
    return fmt::format("{},{},{}", by.gains.r, by.gains.g, by.gains.b);
  }
  std::string operator()(LightTemperature light) const {
    return fmt::format("{},{}", light.kelvin, light.tint);
  }
};

}  // namespace

void declare_flags(Flags& flags, WhiteBalance& balance) {
  const Syntax<WhiteBalance> syntax{"BALANCE", parse_white_balance, [](const auto& held) {
                                      return std::visit(TypedBalance(), held);
                                    }};
  flags.group("Cameras");
  flags
      .value("wb", balance, syntax,
             "White balance: camera, none, auto, grey-world, perfect-reflector, max-rgb, combined, "
             "stretch, grey:X,Y,W,H, gains R,G,B, or KELVIN[,TINT] (default: camera for RAW, else "
             "none)")
      .usual();
}

}  // namespace stereofuse
