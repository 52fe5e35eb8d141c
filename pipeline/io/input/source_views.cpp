#include "pipeline/io/input/source_views.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/error.hpp"
#include "pipeline/io/input/squeeze_guess.hpp"

namespace stereofuse {
namespace {

using Squeeze = EyePacking::Squeeze;

/// The packing in the stored picture that looks like `packing` once the picture is oriented.
EyePacking as_stored(EyePacking packing, const Orientation& turn, const std::string& name) {
  const bool across = packing.arrangement == EyePacking::Arrangement::side_by_side;
  packing.right_first ^= across ? turn.mirror_x : turn.mirror_y;
  if (turn.transpose) {
    if (packing.arrangement == EyePacking::Arrangement::rows) {
      throw FileError(name, "a picture stored on its side cannot hold the eyes in rows");
    }
    packing.arrangement =
        across ? EyePacking::Arrangement::top_bottom : EyePacking::Arrangement::side_by_side;
  }
  return packing;
}

FramedTrack whole_track(const ProbedSource& source, const ProbedTrack& track, std::string name) {
  return {std::move(name), &source, &track, {.orientation = track.orientation}, track.provenance};
}

FramedTrack packed_eye(const ProbedSource& source, const std::optional<EyePacking>& given,
                       bool right) {
  constexpr std::array<std::array<const char*, 2>, 3> half_names{
      {{"left half", "right half"}, {"top half", "bottom half"}, {"even rows", "odd rows"}}};
  const ProbedTrack& track = source.tracks.front();
  const EyePacking packing = given ? *given : *track.packing;
  const bool second = right != packing.right_first;
  const char* half = half_names[static_cast<int>(packing.arrangement)][second ? 1 : 0];
  FramedTrack eye = whole_track(source, track, fmt::format("{} ({})", source.name, half));
  bool squeezed = packing.squeeze == Squeeze::half;
  if (const std::optional<Rational>& stated = track.eye_pixel_aspect; stated && !given) {
    eye.framing.pixel_aspect =
        track.orientation.transpose ? Rational{stated->denominator, stated->numerator} : *stated;
  } else if (packing.squeeze == Squeeze::unknown) {
    squeezed = looks_squeezed(track.first, packing.arrangement);
    eye.provenance.guesses.emplace_back(squeezed ? "eyes squeezed to half" : "eyes at full size");
  }
  eye.framing.half = {packing.arrangement, second, squeezed};
  return eye;
}

/// Moves the eyes against each other as the camera asks, by trimming opposite edges.
void apply_parallax(FramedTrack& left, FramedTrack& right) {
  const double parallax = right.track->parallax != 0 ? right.track->parallax : left.track->parallax;
  const Size size = right.track->first.frame.size();
  const int pixels = 2 * static_cast<int>(std::lround(std::abs(parallax) * size.width / 2));
  if (pixels == 0 || left.track->first.frame.size() != size || right.track->orientation.transpose) {
    return;
  }
  (parallax > 0 ? left : right).framing.trim_left = pixels;
  (parallax > 0 ? right : left).framing.trim_right = pixels;
  for (FramedTrack* eye : {&left, &right}) {
    eye->provenance.steps.push_back(
        fmt::format("trimmed by {} pixels for its parallax tag", pixels));
  }
}

}  // namespace

std::vector<FramedTrack> all_views_in(const ProbedSource& source,
                                      const std::optional<EyePacking>& upright_packing) {
  const ProbedTrack& first = source.tracks.front();
  if (upright_packing || (first.packing && source.tracks.size() == 1)) {
    const std::optional<EyePacking> given =
        upright_packing ? std::optional(as_stored(*upright_packing, first.orientation, source.name))
                        : std::nullopt;
    return {packed_eye(source, given, false), packed_eye(source, given, true)};
  }
  if (source.tracks.size() == 1) {
    return {whole_track(source, first, source.name)};
  }
  std::vector<FramedTrack> views;
  views.reserve(source.tracks.size());
  for (const ProbedTrack& track : source.tracks) {
    views.push_back(
        whole_track(source, track,
                    fmt::format("{} ({} {})", source.name,
                                track.info.is_still ? "picture" : "stream", views.size())));
  }
  if (views.size() == 2) {
    apply_parallax(views[0], views[1]);
  }
  return views;
}

FramedTrack first_view_in(const ProbedSource& source) {
  const ProbedTrack& first = source.tracks.front();
  FramedTrack view = first.packing ? packed_eye(source, std::nullopt, false)
                                   : whole_track(source, first, source.name);
  if (first.packing || source.tracks.size() > 1) {
    view.provenance.warnings.emplace_back(
        "the file holds several views, and beside other inputs gives only its first");
  }
  return view;
}

}  // namespace stereofuse
