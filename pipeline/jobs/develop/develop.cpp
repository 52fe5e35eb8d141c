#include "pipeline/jobs/develop/develop.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "calibration/correction/colour_pass.hpp"
#include "core/files/pending_file.hpp"
#include "core/image/frame_conversion.hpp"
#include "core/thread_limit.hpp"
#include "pipeline/io/raw/developer.hpp"
#include "pipeline/io/raw/raw_source.hpp"
#include "pipeline/io/raw/sensor.hpp"
#include "video/metadata/raw_names.hpp"
#include "video/output/still_encoder.hpp"
#include "video/output/tiff_encoder.hpp"
#include "video/raw/preview.hpp"

namespace stereofuse {
namespace {

struct EncodedStill {
  /// A TIFF's bytes, which are as many as the picture's, are made only as they are written.
  std::function<void(const ByteSink&)> write;
  Size size;
  Provenance provenance;
};

std::function<void(const ByteSink&)> writer_of(std::vector<std::uint8_t> bytes) {
  return [bytes = std::move(bytes)](const ByteSink& sink) { sink(bytes); };
}

StillSpec settle_spec(const DevelopOptions& options) {
  const std::optional<FileType> type = file_type_of(options.output);
  if (type != FileType::tiff && options.product == RawProduct::mosaic) {
    throw UsageError(options.output.string() + ": a mosaic is written as .tif");
  }
  if (type != FileType::tiff && type != FileType::png && type != FileType::jpeg) {
    throw UsageError(options.output.string() +
                     ": develop writes .tif, .png or .jpg; grade makes a video of RAW frames");
  }
  StillSpec spec{*type, options.jpeg_scale};
  spec.check();
  return spec;
}

void check(const DevelopOptions& options) {
  const SensorSettings& sensor = options.settings.sensor;
  if (!sensor.cfa && (sensor.bare.dump_size || sensor.bare.depth || sensor.encoding)) {
    throw UsageError(
        "`raw-size`, `raw-depth` and `input-transfer` describe a mosaic, and need `cfa`");
  }
  if (sensor.cfa && options.product == RawProduct::preview) {
    throw UsageError("a mosaic read with `cfa` has no preview");
  }
  if (!options.look.steps.empty() &&
      (options.product != RawProduct::picture || is_x3f_name(options.source))) {
    throw UsageError("LUTs and adjustments act only on a picture that is developed");
  }
  if (std::error_code ignored; std::filesystem::is_directory(options.source, ignored)) {
    throw FileError(options.source, "develop takes one file; grade takes a folder of RAW frames");
  }
}

EncodedStill encode_upright(ProbedTrack picture, int depth, StillSpec spec,
                            const DevelopOptions& options) {
  if (!options.strip_exif) {
    spec.exif = {picture.info.exif};
  }
  Frame frame = std::move(picture.first.frame);
  if (const Orientation& turn = picture.orientation; turn != Orientation{}) {
    frame = converted(frame, orientable_format(frame.format(), frame.size(), turn));
    Frame upright(turn.applied_to(frame.size()), frame.format());
    orient_frame(frame, turn, upright);
    frame = std::move(upright);
  }
  frame = converted(frame, storable_format(PixelFormat::srgb(depth), spec.type));
  if (spec.type == FileType::tiff) {
    return {[kept = std::make_shared<Frame>(frame.share()), spec](const ByteSink& sink) {
              write_tiff(*kept, spec, sink);
            },
            frame.size(), std::move(picture.provenance)};
  }
  return {writer_of(encode_still({&frame, 1}, spec, options.output)), frame.size(),
          std::move(picture.provenance)};
}

EncodedStill make_picture(const DevelopOptions& options, StillSpec spec,
                          const JobControl& control) {
  std::vector<ColourMap> look = load_look(options.look, control);
  Developed developed = develop_picture(options.source, options.settings);
  const Frame& frame = developed.picture.first.frame;
  ColourPass(std::move(look), frame.format(), Fidelity::numerical).apply(frame, frame);
  spec.icc_profile = icc_profile_of(options.settings.space, developed.curve);
  spec.is_srgb = false;
  return encode_upright(std::move(developed.picture), developed.source_depth, std::move(spec),
                        options);
}

EncodedStill make_mosaic(const DevelopOptions& options) {
  Sensor sensor = read_sensor(options.source, options.settings.sensor);
  require_mosaic(sensor, options.source, "`extract` mosaic");
  Image<std::uint16_t>& codes = sensor.picture.mosaic;
  const Plane plane{reinterpret_cast<std::byte*>(codes.pixels().data()), 2 * codes.width()};
  return {writer_of(encode_tiff(codes.size(), {&plane, 1}, {.is_srgb = false})), codes.size()};
}

EncodedStill make_preview(const DevelopOptions& options, const StillSpec& spec) {
  Preview preview = read_preview(options.source);
  const auto* jpeg = std::get_if<JpegBytes>(&preview);
  const std::optional<Orientation>& turn = options.settings.sensor.orientation;
  if (jpeg != nullptr && spec.type == FileType::jpeg && !spec.crf && !turn && !options.strip_exif) {
    const ProbedTrack decoded = decode_preview(*jpeg, options.source);
    return {writer_of(*jpeg), decoded.orientation.applied_to(decoded.first.frame.size())};
  }
  ProbedTrack decoded = decode_preview(std::move(preview), options.source);
  decoded.orientation = turn.value_or(decoded.orientation);
  return encode_upright(std::move(decoded), 8, spec, options);
}

EncodedStill make_product(const DevelopOptions& options, const StillSpec& spec,
                          const JobControl& control) {
  if (options.product == RawProduct::preview) {
    return make_preview(options, spec);
  }
  if (!is_x3f_name(options.source)) {
    return options.product == RawProduct::mosaic ? make_mosaic(options)
                                                 : make_picture(options, spec, control);
  }
  if (options.product == RawProduct::mosaic) {
    throw FileError(options.source, "an X3F file holds no mosaic");
  }
  EncodedStill still = make_preview(options, spec);
  still.provenance.warnings.push_back(std::string(x3f_warning) + ", and is not developed further");
  return still;
}

}  // namespace

DevelopResult develop(const DevelopOptions& options, const JobControl& control) {
  const StillSpec spec = settle_spec(options);
  check(options);
  const SensorSettings& sensor = options.settings.sensor;
  FileSet inputs;
  for (const auto& file : {options.source, sensor.dark_frame, sensor.dead_pixels}) {
    inputs.add(file);
  }
  for (const std::filesystem::path& file : files_of(options.look)) {
    inputs.add(file);
  }
  const IfExists if_exists = options.overwrite ? IfExists::replace : IfExists::refuse;
  check_writable(options.output, if_exists, inputs);

  EncodedStill still;
  with_thread_limit(control, [&] { still = make_product(options, spec, control); });
  const Provenance& provenance = still.provenance;
  if (!provenance.guesses.empty()) {
    control.note(fmt::format("{}: not stated, so assumed: {}", options.source.string(),
                             fmt::join(provenance.guesses, ", ")));
  }
  for (const std::string& warning : provenance.warnings) {
    control.warn(options.source.string() + ": " + warning);
  }
  control.throw_if_stopped();
  PendingFile file(options.output, if_exists);
  with_thread_limit(control, [&] {
    still.write([&](std::span<const std::uint8_t> bytes) { file.append(bytes); });
  });
  file.commit();
  return {provenance.illuminant, {.files = {options.output}, .frames = 1, .size = still.size}};
}

}  // namespace stereofuse
