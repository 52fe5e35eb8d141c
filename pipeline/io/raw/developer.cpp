#include "pipeline/io/raw/developer.hpp"

#include <fmt/ranges.h>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <utility>

#include "calibration/balance/temperature.hpp"
#include "calibration/raw/black_check.hpp"
#include "calibration/raw/colour_medians.hpp"
#include "calibration/raw/each_pixel.hpp"
#include "calibration/raw/rendering.hpp"
#include "calibration/raw/sensor_balance.hpp"
#include "calibration/raw/sensor_codes.hpp"
#include "core/colour/lab.hpp"
#include "core/image/frame_conversion.hpp"
#include "core/image/opencv_view.hpp"
#include "core/image/proxy.hpp"
#include "pipeline/io/raw/dng_colour.hpp"
#include "pipeline/io/raw/dng_geometry.hpp"
#include "pipeline/io/raw/sensor.hpp"
#include "video/limits.hpp"

namespace stereofuse {
namespace {

/// Pixels are made square by stretching, never by dropping samples.
Size with_square_pixels(Size size, double aspect) {
  return {static_cast<int>(std::lround(size.width * std::max(aspect, 1.0))),
          static_cast<int>(std::lround(size.height / std::min(aspect, 1.0)))};
}

Image<float> take_mosaic(RawPicture& raw) {
  Image<float> mosaic = normalised(std::exchange(raw.mosaic, {}), {raw.black, raw.white}).whole();
  apply_gain_maps(raw, mosaic);
  return mosaic;
}

/// Linear, and not yet balanced.
Image<Rgb> take_light(Sensor& sensor, DemosaicMethod method) {
  if (!sensor.pattern) {
    Image<Rgb> light = std::exchange(sensor.interpolator, nullptr)->interpolate(sensor.picture);
    apply_gain_maps(sensor.picture, light);
    return light;
  }
  Image<Rgb> light =
      demosaic(take_mosaic(sensor.picture), {*sensor.pattern, method, sensor.encoding});
  if (sensor.encoding == MosaicEncoding::perceptual) {
    change_pixels(light, [](Rgb encoded) { return linear_from_srgb(encoded); });
  }
  return light;
}

/// One picture on its way through the stages.
class Developer {
 public:
  Developer(const std::filesystem::path& file, const DevelopSettings& settings, Sensor sensor)
      : file_(file), settings_(settings), sensor_(std::move(sensor)) {
    RawPicture& raw = sensor_.picture;
    if (raw.colour.srgb_from_camera) {
      srgb_from_camera_ = {*raw.colour.srgb_from_camera};
    }
    if (raw.dng && !raw.dng->calibrations.empty() && raw.dng->shot_white) {
      raw.colour.shot_light = sensor_light(raw.dng->calibrations, *raw.dng->shot_white);
    }
    if (raw.dng && depend_on_light(raw.dng->calibrations)) {
      calibrations_ = raw.dng->calibrations;
      raw.colour.daylight = sensor_light(calibrations_, chromaticity_of({6504}));
    }
  }

  Developed develop() {
    warn_of_sensor();
    const DemosaicOptions options{sensor_.pattern.value_or(BayerPattern{}), settings_.raw.demosaic,
                                  sensor_.encoding};
    if (!sensor_.pattern || sensor_.encoding != MosaicEncoding::linear) {
      return finish(render(balanced_light(options.method)));
    }
    if (needs_whole_picture()) {
      Image<Rgb> light = demosaic(balanced_mosaic(), options);
      return finish(render(std::move(light)));
    }
    const Image<float> held = needs_whole_mosaic() ? balanced_mosaic() : Image<float>();
    const MosaicSource mosaic =
        held.empty() ? balanced_codes(options.pattern) : MosaicSource::of(held);
    return finish(render_light(mosaic, options, exposed(colour_mix()), curve()));
  }

  /// `light` is that of a sensor of `size`, scaled down.
  Developed develop(Image<Rgb> light, Size size) {
    return finish(render(balanced(std::move(light), size)));
  }

 private:
  [[nodiscard]] GammaCurve curve() const {
    const bool stays_encoded =
        settings_.space == OutputSpace::raw && sensor_.encoding == MosaicEncoding::perceptual;
    return settings_.curve.value_or(stays_encoded ? GammaCurve::srgb()
                                                  : usual_curve(settings_.space));
  }

  [[nodiscard]] bool needs_whole_mosaic() const {
    const std::optional<DngTags>& dng = sensor_.picture.dng;
    return settings_.planes != PlaneFilters{} || (dng && !dng->opcodes.gain_maps.empty());
  }

  [[nodiscard]] bool needs_whole_picture() const {
    const RawOptions& raw = settings_.raw;
    return settings_.median_passes > 0 || settings_.auto_brightness || raw.denoise_chroma ||
           raw.highlights == Highlights::blend || raw.highlights == Highlights::rebuild ||
           raw.demosaic == DemosaicMethod::half;
  }

  Developed finish(Frame frame) {
    const RawPicture& raw = sensor_.picture;
    frame = frame.window(default_crop(raw, frame.size()));
    if (const Size size = with_square_pixels(frame.size(), raw.pixel_aspect);
        size != frame.size()) {
      check_picture_size(size, file_);
      Frame stretched(size, frame.format());
      convert_frame(frame, stretched);
      frame = std::move(stretched);
      provenance_.steps.emplace_back("stretched to square pixels");
    }

    if (!settings_.sensor.cfa) {
      provenance_.camera = raw.camera;
    }
    return {{.first = {std::move(frame)},
             .info = {.creation_time = raw.creation_time, .exif = raw.exif},
             .provenance = provenance_,
             .orientation = raw.orientation,
             .sequence_rate = raw.dng ? raw.dng->frame_rate : std::nullopt},
            curve(),
            sensor_.depth};
  }

  void warn_of_sensor() {
    const RawPicture& raw = sensor_.picture;
    if (raw.is_damaged) {
      provenance_.warnings.emplace_back("some of its RAW data is damaged");
    }
    // LibRaw applies the curves of a lossy DNG itself.
    if (raw.dng && !raw.dng->opcodes.others.empty() &&
        raw.dng->compression != DngTags::Compression::lossy_jpeg) {
      provenance_.warnings.push_back(fmt::format("it asks for corrections that are not applied: {}",
                                                 fmt::join(raw.dng->opcodes.others, ", ")));
    }
    if (settings_.sensor.black || settings_.sensor.cfa) {
      return;
    }
    if (const std::optional<float> darkest =
            contradicting_black(raw.mosaic, raw.filters, {raw.black, raw.white},
                                raw.colour.shot_light.value_or(raw.colour.daylight))) {
      provenance_.warnings.push_back(
          fmt::format("its black level reads as {0:.0f}, but its darkest parts lie at {1:.0f}; if "
                      "the shadows are tinted, try 'develop --black {1:.0f}'",
                      raw.camera.black, *darkest));
    }
  }

  /// A region of the finished picture, within the whole sensor's.
  [[nodiscard]] GreyRegion before_crop(GreyRegion region, Size size) const {
    const Orientation& turn = sensor_.picture.orientation;
    Rect crop = default_crop(sensor_.picture, size);
    if (turn.transpose) {
      crop = {crop.y, crop.x, crop.height, crop.width};
    }
    const Size whole = turn.applied_to(size);
    Rect& area = region.pixels;
    area.x += turn.mirror_x ? whole.width - crop.x - crop.width : crop.x;
    area.y += turn.mirror_y ? whole.height - crop.y - crop.height : crop.y;
    return region;
  }

  Image<float> balanced_mosaic() {
    const BayerPattern pattern = sensor_.pattern.value_or(BayerPattern{});
    Image<float> mosaic = take_mosaic(sensor_.picture);
    settle_balance(mosaic.size(), [&] {
      return balance_proxy(mosaic, pattern, sensor_.picture.orientation);
    }).apply(mosaic, pattern);
    filter_planes(mosaic, pattern, settings_.planes);
    return mosaic;
  }

  MosaicSource balanced_codes(BayerPattern pattern) {
    const RawPicture& raw = sensor_.picture;
    const MosaicSource mosaic = normalised(raw.mosaic, {raw.black, raw.white});
    return settle_balance(mosaic.size,
                          [&] { return balance_proxy(mosaic.whole(), pattern, raw.orientation); })
        .applied(mosaic, pattern);
  }

  Image<Rgb> balanced_light(DemosaicMethod method) {
    if (!sensor_.pattern && method != DemosaicOptions{}.method) {
      provenance_.warnings.emplace_back("--demosaic is ignored, since it holds no Bayer mosaic");
    }
    Image<Rgb> light = take_light(sensor_, method);
    const Size size = light.size();
    return balanced(std::move(light), size);
  }

  Image<Rgb> balanced(Image<Rgb> light, Size size) {
    settle_balance(size, [&] {
      return balance_proxy(light, sensor_.picture.orientation);
    }).apply(light);
    filter_planes(light, settings_.planes);
    return light;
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
      const Size square = with_square_pixels(size, raw.pixel_aspect);
      measured = measure_balance(make_proxy(), before_crop(*region, square),
                                 raw.orientation.applied_to(square));
    } else if (const auto* method = std::get_if<BalanceMethod>(&setting)) {
      measured = measure_balance(make_proxy(), *method);
    }
    if (is_measured(setting) && !measured) {
      provenance_.warnings.emplace_back(
          "too dark, clipped or plain to measure the light, so it has the camera's white balance");
    }
    const Balance balance = measured.value_or(unmeasured_balance(setting));
    if (!std::holds_alternative<Unbalanced>(setting)) {
      provenance_.illuminant = balance.illuminant;
    }
    if (!calibrations_.empty()) {
      const Rgb light =
          provenance_.illuminant.value_or(raw.colour.shot_light.value_or(raw.colour.daylight));
      srgb_from_camera_ = srgb_from_balanced(calibrations_, light).value_or(srgb_from_camera_);
    }
    const SensorBalance scaled(balance, settings_.raw.highlights);
    ceiling_ = scaled.ceiling();
    return scaled;
  }

  [[nodiscard]] Balance unmeasured_balance(const WhiteBalance& setting) const {
    const SensorColour& colour = sensor_.picture.colour;
    const auto seen = [&](const LightTemperature& light) {
      return calibrations_.empty() ? colour.daylight * srgb_from_camera_.inverse()(srgb_of(light))
                                   : sensor_light(calibrations_, chromaticity_of(light));
    };
    return fixed_balance(setting, seen)
        .value_or(std::holds_alternative<Unbalanced>(setting)
                      ? Balance{}
                      : Balance::undoing(colour.shot_light.value_or(colour.daylight)));
  }

  Frame render(Image<Rgb> light) {
    for (int pass = 0; pass < settings_.median_passes; ++pass) {
      median_colour_differences(light);
    }
    const Highlights highlights = settings_.raw.highlights;
    if (highlights == Highlights::blend) {
      blend_highlights(light, ceiling_);
    } else if (highlights == Highlights::rebuild) {
      rebuild_highlights(light, ceiling_);
    }
    ColourMatrix mix = colour_mix();
    if (settings_.raw.denoise_chroma) {
      change_pixels(light, srgb_from_camera_);
      denoise_chroma(light);
      mix = mix * srgb_from_camera_.inverse();
    }
    return render_light(light,
                        settings_.auto_brightness
                            ? mix.scaled(auto_brightness(light, mix) *
                                         static_cast<float>(std::exp2(settings_.exposure)))
                            : exposed(mix),
                        curve());
  }

  ColourMatrix colour_mix() {
    if (settings_.space == OutputSpace::raw) {
      return {};
    }
    if (!sensor_.picture.colour.srgb_from_camera && calibrations_.empty()) {
      provenance_.warnings.emplace_back(
          "the camera's colour matrix is unknown, so its colours are left as the sensor saw them; "
          "'stereofuse calibrate' makes a profile from a chart");
    }
    return space_from_srgb(settings_.space) * srgb_from_camera_;
  }

  [[nodiscard]] ColourMatrix exposed(const ColourMatrix& mix) const {
    // Highlights that are not clipped need room below white.
    const float room = ceiling_.min() / ceiling_.max();
    const float gain = room * (settings_.is_video_frame ? sensor_.used_range : 1);
    const std::optional<DngTags>& dng = sensor_.picture.dng;
    const double stops =
        settings_.exposure + (dng && settings_.raw.baseline_exposure ? dng->baseline_exposure : 0);
    return mix.scaled(gain * static_cast<float>(std::exp2(stops)));
  }

  const std::filesystem::path& file_;
  const DevelopSettings& settings_;
  Sensor sensor_;
  Provenance provenance_{.codec = "raw"};
  std::span<const DngCalibration> calibrations_;  ///< Empty where one matrix serves every light.
  ColourMatrix srgb_from_camera_;
  Rgb ceiling_;
};

}  // namespace

Developed develop_picture(const std::filesystem::path& file, const DevelopSettings& settings) {
  return Developer(file, settings, read_sensor(file, settings.sensor)).develop();
}

RawDraft::RawDraft(std::filesystem::path file, const SensorSettings& settings, int max_area)
    : file_(std::move(file)) {
  Sensor sensor = read_sensor(file_, settings);
  const Size mosaic = sensor.picture.mosaic.size();
  const Image<Rgb> light = take_light(
      sensor, mosaic.area() / 4 >= max_area ? DemosaicMethod::half : DemosaicOptions{}.method);
  sensor_size_ = sensor.pattern ? mosaic : light.size();
  light_ = Image<Rgb>(proxy_size(light.size(), max_area));
  cv::resize(as_mat(light), as_mat(light_), as_mat(light_).size(), 0, 0, cv::INTER_AREA);
  sensor.picture.mosaic = {};
  sensor_ = std::make_shared<Sensor>(std::move(sensor));
}

Size RawDraft::full_size() const {
  const RawPicture& raw = sensor_->picture;
  return raw.orientation.applied_to(
      with_square_pixels(default_crop(raw, sensor_size_).size(), raw.pixel_aspect));
}

Developed RawDraft::develop(DevelopSettings settings) const {
  // Averaging has already taken that much of the noise.
  settings.planes.noise *=
      static_cast<float>(light_.width()) / static_cast<float>(sensor_size_.width);
  settings.median_passes = 0;
  settings.raw.denoise_chroma = false;
  const Sensor& read = *sensor_;
  return Developer(
             file_, settings,
             {read.picture, read.pattern, nullptr, read.encoding, read.depth, read.used_range})
      .develop(light_, sensor_size_);
}

}  // namespace stereofuse
