#include "pipeline/io/input/view.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <numbers>
#include <set>
#include <span>

#include "core/view_clock.hpp"
#include "pipeline/io/input/anamorphic_guess.hpp"
#include "pipeline/io/input/source_views.hpp"
#include "pipeline/io/input/view_lenses.hpp"
#include "pipeline/io/raw/raw_source.hpp"
#include "video/input/probe.hpp"

namespace stereofuse {
namespace {

void check(const InputOptions& options) {
  if (options.sources.empty()) {
    throw UsageError("no input was given");
  }
  if (options.sources.size() > max_views) {
    throw UsageError(
        fmt::format("{} views are past the limit of {}", options.sources.size(), max_views));
  }
  if (options.packing && options.sources.size() > 1) {
    throw UsageError("`input-layout` is for a single input that holds both eyes");
  }
  if (options.sequence_rate &&
      (options.sequence_rate->numerator <= 0 || options.sequence_rate->denominator <= 0)) {
    throw UsageError("`input-rate` must be above zero");
  }
}

/// Probes the sources side by side. Of several faults, the first source's is the one thrown.
std::vector<ProbedSource> probe_sources(const InputOptions& options) {
  std::vector<ProbedSource> sources(options.sources.size());
  std::vector<std::exception_ptr> faults(sources.size());
  tbb::parallel_for(std::size_t{0}, sources.size(), [&](std::size_t s) {
    try {
      SourceFiles found = find_source_files(options.sources[s], options.follow_chapters);
      std::vector<ProbedTrack> tracks;
      if (is_raw_source(found)) {
        tracks.push_back(probe_raw(found, options.raw));
      } else {
        const bool has_eyes_in_fields =
            options.packing && options.packing->arrangement == EyePacking::Arrangement::rows;
        tracks = probe(found, options.colour,
                       has_eyes_in_fields ? Deinterlace::off : options.deinterlace);
      }
      sources[s] = {options.sources[s].string(), std::move(found.files), std::move(tracks)};
    } catch (...) {
      faults[s] = std::current_exception();
    }
  });
  for (const std::exception_ptr& fault : faults) {
    if (fault) {
      std::rethrow_exception(fault);
    }
  }
  return sources;
}

void time_sequences(std::vector<ProbedSource>& sources, std::optional<Rational> given_rate) {
  const auto video = std::ranges::find_if(sources, [](const ProbedSource& source) {
    return !source.tracks.front().sequence_length && !source.tracks.front().info.is_still;
  });
  const Rational guess =
      video != sources.end() ? video->tracks.front().info.frame_rate : ViewInfo{}.frame_rate;
  for (ProbedSource& source : sources) {
    if (ProbedTrack& track = source.tracks.front(); track.sequence_length) {
      const Rational rate = given_rate.value_or(track.sequence_rate.value_or(guess));
      track.info.frame_rate = rate;
      track.info.duration = static_cast<double>(*track.sequence_length) / rate.value();
      if (!given_rate && !track.sequence_rate) {
        track.provenance.guesses.push_back(fmt::format("{:.5g} fps", rate.value()));
      }
    }
  }
}

/// An eye that is not flat has no usual shape to tell a squeeze by.
void take_curved_eyes_as_whole(std::vector<ProbedSource>& sources, const LensChoice& lens) {
  for (ProbedSource& source : sources) {
    ProbedTrack& track = source.tracks.front();
    const bool is_flat = lens.kind == LensChoice::Kind::by_tags
                             ? track.info.projection.kind == ProjectionRecord::Kind::flat
                             : lens.kind == LensChoice::Kind::flat;
    if (!is_flat && track.packing && track.packing->squeeze == EyePacking::Squeeze::unknown) {
      track.packing->squeeze = EyePacking::Squeeze::none;
    }
  }
}

void apply_flip(const Flip& flip, std::vector<FramedTrack>& views) {
  if (flip.view < 0 || flip.view >= std::ssize(views)) {
    throw UsageError(fmt::format("`flip` names view {}, but the views are 0 to {}", flip.view,
                                 views.size() - 1));
  }
  Framing& framing = views[flip.view].framing;
  framing.orientation.mirror_x ^= flip.horizontal;
  framing.orientation.mirror_y ^= flip.vertical;
}

std::string describe(const Orientation& turn) {
  constexpr std::array<const char*, 8> names{"",
                                             "mirrored left to right",
                                             "mirrored top to bottom",
                                             "turned half round",
                                             "mirrored and turned anticlockwise",
                                             "turned clockwise",
                                             "turned anticlockwise",
                                             "mirrored and turned clockwise"};
  return names[(turn.transpose ? 4 : 0) + (turn.mirror_y ? 2 : 0) + (turn.mirror_x ? 1 : 0)];
}

/// Settles the pixel aspect of the views that state none, against one that does or else against
/// the one nearest to 16:9, the shape that anamorphic formats are made for.
void guess_pixel_aspects(std::vector<FramedTrack>& views, std::vector<TimedFrame>& firsts) {
  const auto doubt = [&](std::size_t v) {
    const double shape = display_aspect(firsts[v].frame.size(), firsts[v].pixel_aspect);
    return std::pair(views[v].track->may_be_anamorphic, std::abs(std::log(shape * 9 / 16)));
  };
  std::size_t anchor = 0;
  for (std::size_t v = 1; v < views.size(); ++v) {
    anchor = doubt(v) < doubt(anchor) ? v : anchor;
  }
  for (std::size_t v = 0; v < views.size(); ++v) {
    if (!views[v].track->may_be_anamorphic || views[v].framing.half) {
      continue;
    }
    if (const auto aspect = guess_anamorphic_aspect(firsts[v].frame, firsts[anchor])) {
      views[v].framing.pixel_aspect = firsts[v].pixel_aspect = *aspect;
      views[v].provenance.guesses.push_back(fmt::format("pixels of {}:{}, by its likeness to {}",
                                                        aspect->numerator, aspect->denominator,
                                                        views[anchor].name));
    }
  }
}

View to_view(FramedTrack framed, const TimedFrame& first, bool strict) {
  ViewInfo info = framed.track->info;
  info.size = first.frame.size();
  info.pixel_aspect = first.pixel_aspect;
  info.format = first.frame.format();
  if (std::optional<double>& degrees = info.rig.field_of_view; degrees && *degrees < 180) {
    constexpr double half_radians = std::numbers::pi / 360;
    const double kept = static_cast<double>(info.size.width) /
                        (info.size.width + framed.framing.trim_left + framed.framing.trim_right);
    degrees = std::atan(kept * std::tan(*degrees * half_radians)) / half_radians;
  }
  if (framed.framing.orientation != Orientation{}) {
    framed.provenance.steps.push_back(describe(framed.framing.orientation));
  }
  return {std::move(framed.name),
          std::move(info),
          framed.source->files,
          std::move(framed.provenance),
          framed.track->track,
          framed.framing,
          strict};
}

void tell_of(std::span<const View> views, const InputOptions& options, const JobControl& control) {
  std::set<std::string> said;
  const auto say_once = [&](Severity severity, std::size_t view, const std::string& text) {
    const std::filesystem::path& source = options.sources.front();
    const std::string line =
        (options.sources.size() == 1 ? source.string() : views[view].name) + ": " + text;
    if (said.insert(line).second) {
      control.say({severity, line});
    }
  };
  for (std::size_t v = 0; v < views.size(); ++v) {
    const Provenance& provenance = views[v].provenance;
    if (provenance.chapters > 1) {
      say_once(Severity::note, v, fmt::format("joined from {} chapters", provenance.chapters));
    }
    if (!provenance.guesses.empty()) {
      say_once(Severity::note, v,
               fmt::format("not stated, so assumed: {}", fmt::join(provenance.guesses, ", ")));
    }
    for (const std::string& note : provenance.notes) {
      say_once(Severity::note, v, note);
    }
    for (const std::string& warning : provenance.warnings) {
      say_once(Severity::warning, v, warning);
    }
  }
}

}  // namespace

std::vector<Lens> lenses_of(std::span<const View> views) {
  std::vector<Lens> lenses;
  if (views.front().lens.kind != Lens::Kind::flat) {
    std::ranges::transform(views, std::back_inserter(lenses), &View::lens);
  }
  return lenses;
}

std::vector<View> probe_views(const InputOptions& options) {
  check(options);
  std::vector<ProbedSource> sources = probe_sources(options);
  time_sequences(sources, options.sequence_rate);
  take_curved_eyes_as_whole(sources, options.lens);
  std::vector<FramedTrack> framed;
  if (sources.size() == 1 && options.lens.twin_baseline) {
    framed = all_views_in(sources.front(),
                          EyePacking{.squeeze = EyePacking::Squeeze::none, .right_first = true});
  } else if (sources.size() == 1) {
    framed = all_views_in(sources.front(), options.packing);
  } else {
    for (const ProbedSource& source : sources) {
      framed.push_back(first_view_in(source));
    }
  }
  if (options.swap_eyes) {
    std::ranges::reverse(framed);
  }
  for (const Flip& flip : options.flips) {
    apply_flip(flip, framed);
  }
  FrameRecycler recycler;
  std::vector<TimedFrame> firsts(framed.size());
  std::ranges::transform(framed, firsts.begin(), [&](const FramedTrack& view) {
    return apply_framing(view.track->first, view.framing, recycler);
  });
  guess_pixel_aspects(framed, firsts);
  std::vector<View> views;
  views.reserve(framed.size());
  for (std::size_t v = 0; v < framed.size(); ++v) {
    views.push_back(to_view(std::move(framed[v]), firsts[v], options.strict));
  }
  settle_lenses(views, firsts, options.lens);
  return views;
}

std::vector<View> open_views(const InputOptions& options, const JobControl& control) {
  std::vector<View> views = probe_views(options);
  tell_of(views, options, control);
  return views;
}

std::vector<View> find_views(const InputOptions& options, const JobControl& control) {
  std::vector<View> views = probe_views(options);
  if (views.size() == 1) {
    const std::vector<std::string>& warnings = views.front().provenance.warnings;
    throw FileError(
        views.front().name,
        warnings.empty()
            ? "it holds one view; name a second, or give `input-layout` if it holds both eyes"
            : fmt::format("it gives one view, and two are needed: {}", fmt::join(warnings, "; ")));
  }
  tell_of(views, options, control);
  return views;
}

}  // namespace stereofuse
