#include "calibration/adjust/adjustment_flags.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "core/fields/flags.hpp"
#include "core/text/name_order.hpp"

namespace stereofuse {
namespace {

/// What a range or a curve is measured in.
struct Scale {
  Bounds<double> places;
  Bounds<double> results;
  double max_softness = 0;
  float usual_softness = 0;
};

constexpr Scale levels{{0, 1}, {-16, 16}, 1, 0.1F};
constexpr Scale degrees{{-360, 720}, {-360, 720}, 180, 30};

float number(std::string_view text, Bounds<double> bounds) {
  return static_cast<float>(parse_number(trimmed(text), bounds));
}

struct Halves {
  std::string_view head;
  std::optional<std::string_view> tail;
};

/// The text before and after the first `separator`.
Halves cut(std::string_view text, std::string_view separator) {
  const std::size_t at = text.find(separator);
  if (at == std::string_view::npos) {
    return {trimmed(text)};
  }
  return {trimmed(text.substr(0, at)), trimmed(text.substr(at + separator.size()))};
}

std::pair<std::string_view, std::string_view> both_sides(std::string_view text,
                                                         std::string_view separator,
                                                         std::string_view expected) {
  const Halves halves = cut(text, separator);
  if (!halves.tail) {
    refuse_value(text, expected);
  }
  return {halves.head, *halves.tail};
}

Rgb parse_rgb(std::string_view text, Bounds<double> bounds) {
  const auto parts = parse_parts(text, ',', 3, "three numbers, as R,G,B");
  return {number(parts[0], bounds), number(parts[1], bounds), number(parts[2], bounds)};
}

SoftRange parse_range(std::string_view text, const Scale& scale, float usual_softness) {
  const Halves halves = cut(text, "/");
  const auto [from, to] = both_sides(halves.head, "..", "a range as FROM..TO");
  if (to.starts_with('.')) {
    refuse_value(text, "a range with two dots, and a digit after them");
  }
  return {number(from, scale.places), number(to, scale.places),
          halves.tail ? number(*halves.tail, {0, scale.max_softness}) : usual_softness};
}

SoftRange parse_soft_range(std::string_view text, const Scale& scale) {
  return parse_range(text, scale, scale.usual_softness);
}

std::variant<RgbChannels, HslChannel> parse_channels(std::string_view text) {
  const std::string letters = lower_case(std::string(text));
  if (const auto at = std::string_view("hsl").find(letters); letters.size() == 1 && at < 3) {
    return static_cast<HslChannel>(at);
  }
  if (letters.empty() || letters.find_first_not_of("rgb") != std::string::npos) {
    refuse_value(text, "any of the channels rgb, or one of h, s and l");
  }
  const auto has = [&](char letter) { return letters.find(letter) != std::string::npos; };
  return RgbChannels{has('r'), has('g'), has('b')};
}

std::vector<CurvePoint> parse_points(std::string_view text, const Scale& scale) {
  std::vector<CurvePoint> points;
  for (const std::string_view point : split(text, ',')) {
    const auto [x, y] = both_sides(point, ":", "a point as X:Y");
    points.push_back({number(x, scale.places), number(y, scale.results)});
  }
  return points;
}

/// Finds its faults now, while the message can still name the flag.
Adjustment checked(Adjustment adjustment) {
  map_of(adjustment);
  return adjustment;
}

Adjustment parse_contrast(std::string_view text) {
  const Halves halves = cut(text, ",");
  Contrast contrast{number(halves.head, {0, 10})};
  if (halves.tail) {
    contrast.pivot = number(*halves.tail, {0, 1});
  }
  return contrast;
}

Adjustment parse_temperature(std::string_view text) {
  Halves halves = cut(text, ",");
  if (halves.head.ends_with('K') || halves.head.ends_with('k')) {
    halves.head.remove_suffix(1);
  }
  return ColourTemperature{
      number(halves.head, {LightTemperature::min_kelvin, LightTemperature::max_kelvin}),
      halves.tail ? number(*halves.tail, {0, 2}) : 1};
}

Adjustment parse_hsl_change(std::string_view text) {
  const std::vector<std::string> keys{"h", "s", "l", "hue", "saturation", "lightness"};
  HslChange change;
  std::set<std::string_view> given;
  for (const std::string_view part : split(text, ',')) {
    const auto [typed, value] = both_sides(part, "=", "KEY=VALUE, as in h=90..150 or hue=-20");
    const std::string& key = keys[parse_choice(typed, keys)];
    if (!given.insert(key).second) {
      throw UsageError(key + " is given twice");
    }
    if (key == "h") {
      change.hues = parse_soft_range(value, degrees);
    } else if (key == "s") {
      change.saturations = parse_soft_range(value, levels);
    } else if (key == "l") {
      change.lightnesses = parse_soft_range(value, levels);
    } else if (key == "hue") {
      change.hue_shift = number(value, {-360, 360});
    } else if (key == "saturation") {
      change.saturation_factor = number(value, {0, 10});
    } else {
      change.lightness_offset = number(value, {-1, 1});
    }
  }
  if (!given.contains("hue") && !given.contains("saturation") && !given.contains("lightness")) {
    throw UsageError("the ranges need a change beside them: hue=, saturation= or lightness=");
  }
  return checked(change);
}

Adjustment parse_hue_map(std::string_view text) {
  const auto [source, target] = both_sides(text, "=", "two ranges of hues, as in 330..30=10..40");
  if (target.find('/') != std::string_view::npos) {
    refuse_value(text, "the softness on the first range");
  }
  const SoftRange onto = parse_range(target, degrees, 0);
  return checked(HueMap{parse_soft_range(source, degrees), onto.from, onto.to});
}

Adjustment parse_curve(std::string_view text) {
  const auto [subject, shape] =
      both_sides(text, "=", "CHANNELS=SHAPE, as in rgb=0.25:0.2,0.75:0.8 or s=x^0.8");
  const Halves halves = cut(subject, "@");
  Curve curve{parse_channels(halves.head)};
  const Scale& scale =
      curve.channels == decltype(curve.channels){HslChannel::hue} ? degrees : levels;
  if (halves.tail) {
    curve.range = parse_range(*halves.tail, scale, 0);
  }
  // In a formula, a colon comes only after a question mark.
  if (shape.find(':') < shape.find('?')) {
    curve.shape = parse_points(shape, scale);
  } else {
    curve.shape = Formula{std::string(shape)};
  }
  return checked(std::move(curve));
}

Adjustment parse_node(std::string_view text) {
  constexpr int max_points = 256;
  constexpr std::string_view expected = "a node and its colour, as in 16,16,16=0.5,0.48,0.45";
  const auto [place, value] = both_sides(text, "=", expected);
  const Halves halves = cut(place, "/");
  const std::vector<std::string_view> indices = split(halves.head, ',');
  if (indices.size() != 3) {
    refuse_value(text, expected);
  }
  NodeValue node{.value = parse_rgb(value, levels.results)};
  if (halves.tail) {
    node.lattice = parse_integer(*halves.tail, {2, max_points});
  }
  for (int c = 0; c < 3; ++c) {
    node.index[c] = parse_integer(trimmed(indices[c]), {0, node.lattice.value_or(max_points) - 1});
  }
  return node;
}

std::string typed(Rgb colour) {
  return fmt::format("{},{},{}", colour.r, colour.g, colour.b);
}

std::string typed(const SoftRange& range) {
  return fmt::format("{}..{}/{}", range.from, range.to, range.softness);
}

std::string typed(const HslChange& change) {
  std::string text;
  for (const auto& [key, range] :
       {std::pair{"h=", change.hues}, {"s=", change.saturations}, {"l=", change.lightnesses}}) {
    text += range ? key + typed(*range) + ',' : "";
  }
  return fmt::format("{}hue={},saturation={},lightness={}", text, change.hue_shift,
                     change.saturation_factor, change.lightness_offset);
}

std::string typed(const Curve& curve) {
  const auto* rgb = std::get_if<RgbChannels>(&curve.channels);
  std::string text =
      rgb == nullptr
          ? std::string{"hsl"[static_cast<int>(std::get<HslChannel>(curve.channels))]}
          : fmt::format("{:.{}}{:.{}}{:.{}}", "r", +rgb->at(0), "g", +rgb->at(1), "b", +rgb->at(2));
  text += curve.range ? '@' + typed(*curve.range) : "";
  if (const auto* formula = std::get_if<Formula>(&curve.shape)) {
    return text + '=' + formula->text;
  }
  for (char separator = '='; const auto [x, y] : std::get<0>(curve.shape)) {
    text += fmt::format("{}{}:{}", std::exchange(separator, ','), x, y);
  }
  return text;
}

/// For an adjustment that is only one or two numbers.
template <auto... Numbers>
constexpr auto typed_numbers =
    [](const auto& step) { return fmt::to_string(fmt::join(std::array{step.*Numbers...}, ",")); };

struct AdjustmentTable {
  Flags& flags;
  const std::function<void(Adjustment)>& add;
  const std::function<std::vector<Adjustment>()>& held;

  template <typename Step>
  void row(const char* name, const char* value_name, Adjustment (*parse)(std::string_view),
           std::string (*print)(const Step&), const char* help) const {
    flags.add({Flag::Kind::step, name, value_name, help,
               [store = add, parse](const std::string& text) { store(parse(text)); },
               [steps = held, print] {
                 std::vector<std::string> texts;
                 for (const Adjustment& step : steps()) {
                   if (const Step* own = std::get_if<Step>(&step)) {
                     texts.push_back(print(*own));
                   }
                 }
                 return texts;
               }});
  }
};

}  // namespace

void declare_adjustment_flags(Flags& flags, const std::function<void(Adjustment)>& add,
                              const std::function<std::vector<Adjustment>()>& held) {
  const AdjustmentTable table{flags, add, held};
  table.row<Exposure>(
      "exposure", "STOPS",
      [](auto text) -> Adjustment { return Exposure{number(text, {-16, 16})}; },
      typed_numbers<&Exposure::stops>, "Brighten, or darken if negative");
  table.row<Brightness>(
      "brightness", "OFFSET",
      [](auto text) -> Adjustment { return Brightness{number(text, {-1, 1})}; },
      typed_numbers<&Brightness::offset>, "Add to each channel; white is 1");
  table.row<Contrast>("contrast", "FACTOR[,PIVOT]", parse_contrast,
                      typed_numbers<&Contrast::factor, &Contrast::pivot>,
                      "Stretch the levels about a pivot (default: 0.5)");
  table.row<Gamma>(
      "gamma", "GAMMA", [](auto text) -> Adjustment { return Gamma{number(text, {0.1, 10})}; },
      typed_numbers<&Gamma::gamma>, "Brighten the mid-tones if above 1, darken them if below");
  table.row<ChannelGains>(
      "gains", "R,G,B",
      [](auto text) -> Adjustment { return ChannelGains{parse_rgb(text, {0, 100})}; },
      [](const auto& step) { return typed(step.gains); }, "Multiply each channel's light");
  table.row<Saturation>(
      "saturation", "FACTOR",
      [](auto text) -> Adjustment { return Saturation{number(text, {0, 10})}; },
      typed_numbers<&Saturation::factor>, "0 gives grey, and 1 changes nothing");
  table.row<ColourTemperature>(
      "temperature", "KELVIN[,STRENGTH]", parse_temperature,
      typed_numbers<&ColourTemperature::kelvin, &ColourTemperature::strength>,
      "Tint with a light's colour: warmer below 6504, cooler above");
  table.row<HslChange>(
      "hsl", "KEY=VALUE,...", parse_hsl_change, typed,
      "Change hue=DEGREES, saturation=FACTOR or lightness=OFFSET within the ranges h=, s= and l=, "
      "each FROM..TO[/SOFTNESS]; as in h=90..150,s=0.2..1,hue=-20");
  table.row<HueMap>(
      "hue-map", "FROM..TO=FROM..TO", parse_hue_map,
      [](const auto& map) {
        return fmt::format("{}={}..{}", typed(map.source), map.onto_from, map.onto_to);
      },
      "Map one range of hues onto another, as in 330..30=10..40");
  table.row<Curve>("curve", "CHANNELS[@FROM..TO]=SHAPE", parse_curve, typed,
                   "A curve on any of rgb, or on h, s or l, through points or by a formula; as in "
                   "rgb=0.25:0.2,0.75:0.8 or 's=x^0.8'");
  table.row<NodeValue>(
      "node", "I,J,K[/SIZE]=R,G,B", parse_node,
      [](const auto& node) {
        return fmt::format("{}{}={}", fmt::join(node.index, ","),
                           node.lattice ? fmt::format("/{}", *node.lattice) : "",
                           typed(node.value));
      },
      "Set one node of the table, counted from 0 along red, green and blue");
}

}  // namespace stereofuse
