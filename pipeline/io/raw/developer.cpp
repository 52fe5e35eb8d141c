#include "pipeline/io/raw/developer.hpp"

#include <cmath>
#include <utility>

#include "calibration/balance/temperature.hpp"
#include "calibration/raw/colour_medians.hpp"
#include "calibration/raw/each_pixel.hpp"
#include "calibration/raw/rendering.hpp"
#include "calibration/raw/sensor_balance.hpp"
#include "calibration/raw/sensor_codes.hpp"
#include "core/colour/lab.hpp"
#include "core/image/frame_conversion.hpp"
#include "pipeline/io/raw/sensor.hpp"
#include "video/limits.hpp"

namespace stereofuse {
namespace {

/// Pixels are made square by stretching, never by dropping samples.
Size with_square_pixels(Size size, double aspect) {
  return {static_cast<int>(std::lround(size.width * std::max(aspect, 1.0))),
          static_cast<int>(std::lround(size.height / std::min(aspect, 1.0)))};
}

/// One picture on its way through the stages.
class Developer {
 public:
  Developer(const std::filesystem::path& file, const DevelopSettings& settings)
      : file_(file), settings_(settings), sensor_(read_sensor(file, settings.sensor)) {}

  Developed develop() {
    const RawPicture& raw = sensor_.picture;
    const bool stays_encoded =
        settings_.space == OutputSpace::raw && sensor_.encoding == MosaicEncoding::perceptual;
    const GammaCurve curve =
        settings_.curve.value_or(stays_encoded ? GammaCurve::srgb() : usual_curve(settings_.space));
    Frame frame = render(balanced_light(), curve);
    if (const Size size = with_square_pixels(frame.size(), raw.pixel_aspect);
        size != frame.size()) {
      check_picture_size(size, file_);
      Frame stretched(size, frame.format());
      convert_frame(frame, stretched);
      frame = std::move(stretched);
      provenance_.steps.emplace_back("stretched to square pixels");
    }
    if (raw.is_damaged) {
      provenance_.warnings.emplace_back("some of its RAW data is damaged");
    }
    if (!settings_.sensor.cfa) {
      provenance_.camera = raw.camera;
    }
    return {{.first = {std::move(frame)},
             .info = {.creation_time = raw.creation_time},
             .provenance = provenance_,
             .orientation = raw.orientation},
            curve,
            sensor_.depth};
  }

 private:
  Image<Rgb> balanced_light() {
    const Orientation& turn = sensor_.picture.orientation;
    const DemosaicOptions options{sensor_.pattern.value_or(BayerPattern{}), settings_.raw.demosaic,
                                  sensor_.encoding};
    if (sensor_.pattern && sensor_.encoding == MosaicEncoding::linear) {
      Image<float> mosaic = take_mosaic();
      settle_balance(mosaic.size(), [&] {
        return balance_proxy(mosaic, options.pattern, turn);
      }).apply(mosaic, options.pattern);
      filter_planes(mosaic, options.pattern, settings_.planes);
      return demosaic(mosaic, options);
    }
    Image<Rgb> light;
    if (sensor_.pattern) {
      light = demosaic(take_mosaic(), options);
      change_pixels(light, [](Rgb encoded) { return linear_from_srgb(encoded); });
    } else {
      light = std::exchange(sensor_.interpolator, nullptr)->interpolate(sensor_.picture);
      if (options.method != DemosaicOptions{}.method) {
        provenance_.warnings.emplace_back("--demosaic is ignored, since it holds no Bayer mosaic");
      }
    }
    settle_balance(light.size(), [&] { return balance_proxy(light, turn); }).apply(light);
    filter_planes(light, settings_.planes);
    return light;
  }

  Image<float> take_mosaic() {
    RawPicture& raw = sensor_.picture;
    return normalised(std::exchange(raw.mosaic, {}), {raw.black, raw.white});
  }

  template <typename MakeProxy>
  SensorBalance settle_balance(Size size, const MakeProxy& make_proxy) {
    const RawPicture& raw = sensor_.picture;
    WhiteBalance setting = settings_.raw.white_balance;
    if (std::holds_alternative<AsShot>(setting) && !raw.colour.shot_light) {
      // A still falls back as it does under dcraw's -w, which `camera` stands for.
      provenance_.guesses.emplace_back(settings_.is_video_frame ? "daylight" : "--wb grey-world");
      setting = settings_.is_video_frame ? setting : BalanceMethod::grey_world;
    }
    std::optional<Balance> measured;
    if (const auto* region = std::get_if<GreyRegion>(&setting)) {
      measured =
          measure_balance(make_proxy(), *region,
                          raw.orientation.applied_to(with_square_pixels(size, raw.pixel_aspect)));
    } else if (const auto* method = std::get_if<BalanceMethod>(&setting)) {
      measured = measure_balance(make_proxy(), *method);
    }
    if (is_measured(setting) && !measured) {
      provenance_.warnings.emplace_back(
          "too dark, clipped or plain to measure the light, so it has the camera's white balance");
    }
    const Balance balance = measured.value_or(fixed_balance(setting));
    if (!std::holds_alternative<Unbalanced>(setting)) {
      provenance_.illuminant = balance.illuminant;
    }
    const SensorBalance scaled(balance, settings_.raw.highlights);
    ceiling_ = scaled.ceiling();
    return scaled;
  }

  [[nodiscard]] Balance fixed_balance(const WhiteBalance& setting) const {
    const SensorColour& colour = sensor_.picture.colour;
    if (const auto* given = std::get_if<ChannelGains>(&setting)) {
      return {.gain = given->gains, .illuminant = Rgb::grey(given->gains.g) / given->gains};
    }
    if (const auto* light = std::get_if<LightTemperature>(&setting)) {
      return Balance::undoing(colour.daylight * srgb_from_camera().inverse()(srgb_of(*light)));
    }
    return std::holds_alternative<Unbalanced>(setting)
               ? Balance{}
               : Balance::undoing(colour.shot_light.value_or(colour.daylight));
  }

  [[nodiscard]] ColourMatrix srgb_from_camera() const {
    return {sensor_.picture.colour.srgb_from_camera.value_or(ColourMatrix{}.rows)};
  }

  Frame render(Image<Rgb> light, const GammaCurve& curve) {
    for (int pass = 0; pass < settings_.median_passes; ++pass) {
      median_colour_differences(light);
    }
    const Highlights highlights = settings_.raw.highlights;
    if (highlights == Highlights::blend) {
      blend_highlights(light, ceiling_);
    } else if (highlights == Highlights::rebuild) {
      rebuild_highlights(light, ceiling_);
    }
    ColourMatrix mix;
    if (settings_.space != OutputSpace::raw) {
      mix = space_from_srgb(settings_.space) * srgb_from_camera();
      if (!sensor_.picture.colour.srgb_from_camera) {
        provenance_.warnings.emplace_back(
            "the camera's colour matrix is unknown, so its colours are left as the sensor saw "
            "them; "
            "'stereofuse calibrate' makes a profile from a chart");
      }
    }
    if (settings_.raw.denoise_chroma) {
      change_pixels(light, srgb_from_camera());
      denoise_chroma(light);
      mix = mix * srgb_from_camera().inverse();
    }
    // Highlights that are not clipped need room below white.
    const float room = ceiling_.min() / ceiling_.max();
    const float gain = settings_.auto_brightness
                           ? auto_brightness(light, mix)
                           : room * (settings_.is_video_frame ? sensor_.used_range : 1);
    return render_light(light, mix.scaled(gain * static_cast<float>(std::exp2(settings_.exposure))),
                        curve);
  }

  const std::filesystem::path& file_;
  const DevelopSettings& settings_;
  Sensor sensor_;
  Provenance provenance_{.codec = "raw"};
  Rgb ceiling_;
};

}  // namespace

Developed develop_picture(const std::filesystem::path& file, const DevelopSettings& settings) {
  return Developer(file, settings).develop();
}

}  // namespace stereofuse
