#include "video/input/decoding/frame_importer.hpp"

#include <utility>

#include "video/limits.hpp"

namespace stereofuse {
std::optional<Rational> believable_aspect(AVRational stated) {
  constexpr int largest_term = 65535;
  constexpr double widest = 8;
  if (stated.den <= 0 || av_q2d(stated) > widest || av_q2d(stated) < 1 / widest) {
    return std::nullopt;
  }
  Rational aspect;
  av_reduce(&aspect.numerator, &aspect.denominator, stated.num, stated.den, largest_term);
  return aspect;
}

TimedFrame FrameImporter::import(ffmpeg::FrameHandle picture, double time,
                                 const std::filesystem::path& file) {
  check_picture_size({picture->width, picture->height}, file);
  // Size is not among them: a guess made from it holds through a change of size.
  const Tags tags{picture->format,    picture->colorspace,      picture->color_range,
                  picture->color_trc, picture->color_primaries, picture->chroma_location};
  if (tags != tags_) {
    provenance_ = {};
    colour_ = read_colour_tags(*picture, kind_, overrides_, file, provenance_);
    tags_ = tags;
  }
  const Rational pixel_aspect =
      believable_aspect(picture->sample_aspect_ratio).value_or(Rational{});
  const bool profiled = needs_profile(*picture);
  Frame frame = layout_.adopt(std::move(picture), colour_, file);
  return {profiled ? profile_->apply(frame) : std::move(frame), pixel_aspect, time};
}

bool FrameImporter::needs_profile(const AVFrame& picture) {
  const AVFrameSideData* embedded = av_frame_get_side_data(&picture, AV_FRAME_DATA_ICC_PROFILE);
  // A video's tags, and the user's word, come before a profile.
  if (embedded == nullptr || kind_ == PictureKind::video || overrides_.transfer ||
      colour_.transfer != Transfer::srgb) {
    return false;
  }
  if (const std::span bytes(embedded->data, embedded->size);
      !profile_ || !profile_->is_for(bytes)) {
    profile_.emplace(bytes);
    if (profile_->changes_colours()) {
      provenance_.steps.emplace_back("converted to sRGB by its ICC profile");
    } else if (!profile_->is_usable()) {
      provenance_.warnings.emplace_back(
          "its ICC profile is damaged or not for RGB, and is ignored");
    }
  }
  return profile_->changes_colours();
}

}  // namespace stereofuse
