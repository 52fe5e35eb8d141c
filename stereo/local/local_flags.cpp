#include <string_view>
#include "core/fields/flags.hpp"
#include "stereo/local/local_stage.hpp"

namespace stereofuse {

void declare_flags(Flags& flags, LocalOptions& options) {
  const Syntax<double> strength{
      "auto|off|STRENGTH",
      [](std::string_view text) {
        return text == "auto" ? 1 : text == "off" ? 0 : parse_number(text, {0, 1});
      },
      [](double held) { return held == 1   ? "auto"
                               : held == 0 ? "off"
                                           : fmt::to_string(held); }};
  flags.group("Colour match", Flag::Phase::analysis);
  flags
      .value(
          "local", options.strength, strength,
          "After --method auto, match what differs by place or by surface, such as flare and sheen")
      .usual();
}

}  // namespace stereofuse
