#include <array>
#include <cctype>
#include <string_view>

#include "cli/flag_groups.hpp"
#include "cli/look_flags.hpp"
#include "core/error.hpp"
#include "stereo/shots/schedule.hpp"

namespace stereofuse::cli {
namespace {

WhiteBalance parse_numbers(std::string_view text) {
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

WhiteBalance parse_white_balance(std::string text) {
  if (text.starts_with("gray")) {
    text[2] = 'e';
  }
  if (constexpr std::string_view region = "grey:"; text.starts_with(region)) {
    return GreyRegion{parse_rect(std::string_view(text).substr(region.size()))};
  }
  if (!text.empty() && (std::isdigit(static_cast<unsigned char>(text[0])) != 0 || text[0] == '.')) {
    return parse_numbers(text);
  }
  using enum BalanceMethod;
  const std::array<WhiteBalance, 8> settings{AsShot{},          Unbalanced{}, automatic, grey_world,
                                             perfect_reflector, max_rgb,      combined,  stretch};
  return settings.at(parse_choice(text, {"camera", "none", "auto", "grey-world",
                                         "perfect-reflector", "max-rgb", "combined", "stretch"}));
}

}  // namespace

void declare_white_balance_flag(Flags& flags, WhiteBalance& balance) {
  flags.value(
      "wb", "BALANCE", [&balance](const std::string& text) { balance = parse_white_balance(text); },
      "White balance: camera, none, auto, grey-world, perfect-reflector, max-rgb, combined, "
      "stretch, "
      "grey:X,Y,W,H, gains R,G,B, or KELVIN[,TINT] (default: camera for RAW, else none)");
}

void declare_camera_flags(Flags& flags, FrontEndOptions& options) {
  declare_white_balance_flag(flags, options.white_balance);
  flags
      .value(
          "profile", "FILE",
          [&options](const std::string& text) { options.profiles.push_back(parse_path(text)); },
          "A camera profile from calibrate; once for all views, or once for each")
      .kind = Flag::Kind::repeated;
  flags
      .value(
          "input-lut", "FILE|none",
          [&options](const std::string& text) {
            options.input_luts.push_back(text == "none" ? std::filesystem::path()
                                                        : parse_path(text));
          },
          "A camera's LUT, as for log footage; once for all views, or once for each")
      .kind = Flag::Kind::repeated;
}

void declare_front_end_flags(Flags& flags, FrontEndOptions& options) {
  declare_camera_flags(flags, options);
  declare_look_flags(flags, options.look);
}

void declare_smoothing_flag(Flags& flags, double& seconds) {
  flags.number("smoothing", "SECONDS", seconds, {0, longest_smoothing},
               "The stretch of footage that one estimate draws on (default: 4)");
}

}  // namespace stereofuse::cli
