#include <algorithm>
#include <cctype>

#include "cli/command.hpp"
#include "cli/flag_groups.hpp"
#include "cli/outcome.hpp"
#include "cli/output_summary.hpp"
#include "pipeline/jobs/develop/develop.hpp"
#include "video/limits.hpp"

namespace stereofuse::cli {
namespace {

BayerPattern parse_pattern(std::string text) {
  std::ranges::transform(text, text.begin(),
                         [](unsigned char letter) { return std::toupper(letter); });
  return static_cast<BayerPattern>(parse_choice(text, {"RGGB", "BGGR", "GRBG", "GBRG"}));
}

Rgb parse_magnification(const std::string& text) {
  const std::vector<std::string_view> parts = split(text, ',');
  if (parts.size() != 2) {
    throw UsageError("expected the scales of red and of blue, such as 0.9995,1.0005");
  }
  const auto scale = [&](int part) {
    return static_cast<float>(parse_number(parts[part], {0.9, 1.1}));
  };
  return {scale(0), 1, scale(1)};
}

GammaCurve parse_gamma_curve(const std::string& text) {
  if (!text.empty() && std::isdigit(static_cast<unsigned char>(text[0])) != 0) {
    return {parse_number(text, {1, 3})};
  }
  return std::array{GammaCurve{}, GammaCurve::srgb(), GammaCurve::bt709()}.at(
      parse_choice(text, {"linear", "srgb", "bt709"}));
}

void declare_bare_mosaic_flags(Flags& flags, SensorSettings& sensor) {
  flags.value(
      "cfa", "RGGB|BGGR|GRBG|GBRG",
      [&sensor](const std::string& text) { sensor.cfa = parse_pattern(text); },
      "Read a grey image or a dump as a mosaic with these filters");
  flags.value(
      "raw-size", "WIDTHxHEIGHT",
      [&sensor](const std::string& text) {
        sensor.bare.dump_size = parse_size(text, {2, max_picture_side});
      },
      "Read a headerless dump of this size");
  flags.integer("raw-depth", sensor.bare.depth, {1, 16},
                "The bits that a mosaic's samples use (default: an image's own, 16 for a dump)");
  flags.choice<ByteOrder>("raw-endian", sensor.bare.byte_order,
                          {{"little", ByteOrder::little}, {"big", ByteOrder::big}},
                          "A dump's byte order (default: little)");
  flags.choice<MosaicEncoding>(
      "input-transfer", sensor.encoding,
      {{"linear", MosaicEncoding::linear}, {"srgb", MosaicEncoding::perceptual}},
      "A mosaic's curve (default: linear for a dump, srgb for an image)");
}

void declare_sensor_flags(Flags& flags, SensorSettings& sensor) {
  flags.integer("black", sensor.black, {0, 65534}, "The code of black (default: the file's)");
  flags.integer("white", sensor.saturation, {1, 65535},
                "The code at which the sensor clips (default: found from the file)");
  flags.path("dark-frame", sensor.dark_frame, "A shot with the lens capped, to subtract");
  flags.path("dead-pixels", sensor.dead_pixels,
             "A list of pixels to correct: column and row on each line");
  flags.choice<std::optional<Orientation>>(
      "orientation", sensor.orientation,
      {{"camera", std::nullopt},
       {"0", Orientation{}},
       {"90", Orientation{true, true, false}},
       {"180", Orientation{false, true, true}},
       {"270", Orientation{true, false, true}}},
      "Degrees to turn the sensor's picture clockwise (default: camera)");
}

void declare_picture_flags(Flags& flags, DevelopSettings& settings) {
  flags.integer("median-passes", settings.median_passes, {0, 10},
                "Medians of R-G and B-G, against false colours (default: 0)");
  flags.value(
      "denoise", "THRESHOLD",
      [&settings](const std::string& text) {
        settings.planes.noise = static_cast<float>(parse_number(text, {0, 10000}));
      },
      "Wavelet denoising; 100 is light and 1000 strong (default: 0)");
  flags.value(
      "aberration", "RED,BLUE",
      [&settings](const std::string& text) {
        settings.planes.magnification = parse_magnification(text);
      },
      "Enlarge red and blue by these scales, against colour fringes");
  flags.number("exposure", "STOPS", settings.exposure, {-10, 10},
               "Brighten or darken (default: 0)");
  flags.toggle("auto-brightness", settings.auto_brightness,
               "Brighten until 1% of the picture clips");
  using enum OutputSpace;
  flags.choice<OutputSpace>(
      "space", settings.space,
      {{"raw", raw},
       {"srgb", srgb},
       {"adobe", adobe},
       {"wide", wide},
       {"prophoto", prophoto},
       {"rec2020", rec2020},
       {"xyz", xyz}},
      "The output's colour space; raw applies no matrix or curve (default: srgb)");
  flags.value(
      "gamma", "linear|srgb|bt709|N",
      [&settings](const std::string& text) { settings.curve = parse_gamma_curve(text); },
      "The output's curve (default: the space's own)");
}

class DevelopCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    DevelopSettings& settings = options_.settings;
    flags.operand("input", "RAW", options_.source, "A camera's RAW file, or a mosaic with --cfa");
    Flag& output = flags.path("output", options_.output, "The file to write: .tif, .png or .jpg");
    output.letter = 'o';
    output.required = true;
    flags.number("crf", "N", options_.jpeg_scale, {1, 31},
                 "JPEG quality, lower is better (default: 2)");
    flags.choice<RawProduct>(
        "extract", options_.product,
        {{"mosaic", RawProduct::mosaic}, {"preview", RawProduct::preview}},
        "Develop nothing: write the sensor's codes, or the camera's own picture");
    declare_white_balance_flag(flags, settings.raw.white_balance);
    declare_raw_flags(flags, settings.raw);
    declare_picture_flags(flags, settings);
    declare_sensor_flags(flags, settings.sensor);
    declare_bare_mosaic_flags(flags, settings.sensor);
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    options_.overwrite = common.overwrite;
    const DevelopResult result = develop(options_, control);
    return summarise_balanced(result.illuminant, result.output);
  }

 private:
  DevelopOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_develop_command() {
  return std::make_unique<DevelopCommand>();
}

}  // namespace stereofuse::cli
