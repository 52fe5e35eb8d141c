#include <cmath>
#include <numeric>

#include "cli/flag_groups.hpp"

namespace stereofuse::cli {
namespace {

using Arrangement = EyePacking::Arrangement;
using Squeeze = EyePacking::Squeeze;

/// "VIEW:h", "VIEW:v" or "VIEW:hv".
Flip parse_flip(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, ':');
  if (parts.size() != 2) {
    throw UsageError("expected a view and a direction, such as right:h, left:v or 2:hv");
  }
  const std::size_t direction = parse_choice(parts[1], {"h", "v", "hv"});
  return {parse_view(parts[0], ""), direction != 1, direction != 0};
}

/// "25", "12.5" or "30000/1001". The usual roundings, such as 29.97, stand for the exact rate.
Rational parse_rate(std::string_view text) {
  if (const std::vector<std::string_view> parts = split(text, '/'); parts.size() == 2) {
    constexpr Bounds<int> terms{1, 1'000'000};
    return {parse_integer(parts[0], terms), parse_integer(parts[1], terms)};
  }
  const double rate = parse_number(text, {0.001, 1000});
  const int nominal = static_cast<int>(std::lround(rate));
  if (nominal > 0 && nominal % 6 == 0 && std::abs(nominal / 1.001 - rate) < 0.005) {
    return {nominal * 1000, 1001};
  }
  const auto thousandths = static_cast<int>(std::lround(rate * 1000));
  const int common = std::gcd(thousandths, 1000);
  return {thousandths / common, 1000 / common};
}

}  // namespace

void declare_reading_flags(Flags& flags, InputOptions& options) {
  flags.choice<EyePacking>("input-layout", options.packing,
                           {{"sbs", {Arrangement::side_by_side, Squeeze::none}},
                            {"half-sbs", {Arrangement::side_by_side, Squeeze::half}},
                            {"tab", {Arrangement::top_bottom, Squeeze::none}},
                            {"half-tab", {Arrangement::top_bottom, Squeeze::half}},
                            {"rows", {Arrangement::rows, Squeeze::half}}},
                           "How a single input holds both eyes, left first (default: its tag)");
  flags.choice<Range>("input-range", options.colour.range,
                      {{"limited", Range::limited}, {"full", Range::full}},
                      "Override the inputs' range tag");
  flags.choice<Matrix>(
      "input-matrix", options.colour.matrix,
      {{"bt601", Matrix::bt601}, {"bt709", Matrix::bt709}, {"bt2020", Matrix::bt2020}},
      "Override the inputs' matrix tag");
  flags.choice<Transfer>("input-transfer", options.colour.transfer,
                         {{"bt709", Transfer::bt709},
                          {"srgb", Transfer::srgb},
                          {"linear", Transfer::linear},
                          {"pq", Transfer::pq},
                          {"hlg", Transfer::hlg}},
                         "Override the inputs' transfer tag and ICC profile");
  flags.choice<Primaries>(
      "input-primaries", options.colour.primaries,
      {{"bt709", Primaries::bt709}, {"bt2020", Primaries::bt2020}, {"p3", Primaries::display_p3}},
      "Override the inputs' primaries tag");
  flags.value(
      "input-rate", "FPS",
      [&options](const std::string& text) { options.sequence_rate = parse_rate(text); },
      "The rate of numbered pictures (default: that of a video beside them, or 25)");
  flags.choice<bool>("chapters", options.follow_chapters, {{"auto", true}, {"off", false}},
                     "Whether a GoPro recording's first file brings the others (default: auto)");
}

void declare_input_flags(Flags& flags, InputOptions& options) {
  flags.operands("views", "VIEW", options.sources,
                 "A video, a still, a folder of frames or a pattern such as %04d.png; the left eye "
                 "first, or one file that holds both");
  declare_reading_flags(flags, options);
  flags
      .value(
          "flip", "VIEW:h|v|hv",
          [&options](const std::string& text) { options.flips.push_back(parse_flip(text)); },
          "Undo a rig's mirror, as in right:h; may be given for each view")
      .kind = Flag::Kind::repeated;
  flags.toggle("swap", options.swap_eyes, "Exchange the eyes");
  flags.toggle("strict", options.strict, "Fail on a damaged frame instead of going on");
}

}  // namespace stereofuse::cli
