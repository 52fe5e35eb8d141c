#include "fusion/flow/correspondence.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include "core/image/opencv_view.hpp"
#include "core/statistics.hpp"
#include "fusion/flow/rough_map.hpp"
#include "fusion/flow/row_search.hpp"
#include "fusion/flow/texture.hpp"

namespace stereofuse {
namespace {

/// The flow's vertical part, smoothed until only the cameras' misalignment is left.
Image<Point> row_offsets(const Image<Point>& flow, const Image<float>& misfit) {
  Image<Point> weighted(flow.size());
  std::ranges::transform(flow.pixels(), misfit.pixels(), weighted.pixels().begin(),
                         [](Point step, float error) {
                           const float weight = 1 / (1e-3F + square(square(error + 0.3F)));
                           return Point{weight, weight * step.y};
                         });
  Image<Point> cells({8, 4});
  cv::resize(as_mat(weighted), as_mat(cells), as_mat(cells).size(), 0, 0, cv::INTER_AREA);
  cells = cells.map([](Point sum) { return Point{0, sum.y / sum.x}; });
  cv::resize(as_mat(cells), as_mat(weighted), as_mat(weighted).size());
  return weighted;
}

/// Gives the row search's answer to patches that flow has lost in both pictures, where it finds its
/// way back and fits far better. Returns 255 where it did.
GreyBytes recover_near_things(const GreyBytes& from, const GreyBytes& to, DenseFlow& flow,
                              Image<float>& misfit) {
  constexpr float lost = 0.3F;
  constexpr double max_parallax = 0.22;
  const Image<Point> offsets = row_offsets(flow.forward, misfit);
  const RowShifts shifts =
      search_rows(from, along_flow(to, offsets), static_cast<int>(max_parallax * from.width()));
  Image<Point> tried = offsets;
  std::ranges::transform(offsets.pixels(), shifts.forward.pixels(), tried.pixels().begin(),
                         [](Point offset, int shift) { return offset + point(shift, 0); });
  const Image<float> tried_misfit = patch_misfit(from, to, tried);
  const Image<float> backward_misfit = patch_misfit(to, from, flow.backward);
  GreyBytes recovered(from.size());
  for (int y = 1; y + 1 < from.height(); ++y) {
    for (int x = 1; x + 1 < from.width(); ++x) {
      const int shift = shifts.forward(x, y);
      const Point target = point(x, y) + tried(x, y);
      if (misfit(x, y) > lost && tried_misfit(x, y) < 0.5F * misfit(x, y) &&
          from.contains(target) && std::abs(shift + shifts.backward(x + shift, y)) <= 1 &&
          backward_misfit.interpolate(target) > lost) {
        recovered(x, y) = 255;
      }
    }
  }
  // Chance matches lie scattered.
  cv::medianBlur(as_mat(recovered), as_mat(recovered), 3);
  as_mat(tried).copyTo(as_mat(flow.forward), as_mat(recovered));
  as_mat(tried_misfit).copyTo(as_mat(misfit), as_mat(recovered));
  return recovered;
}

/// A pair's brightness and texture, with the second picture laid roughly on the first.
struct OverlaidPair {
  OverlaidPair(const Proxy& first, const Proxy& second, const CoordinateMap& second_from_first)
      : rough(second_from_first, first.size()),
        levels{first.map(brightness), second.map(brightness)} {
    rough.overlay(levels[0], levels[1]);
    const int window = std::max(7, first.width() / 64) | 1;
    textures = {texture_of(levels[0], window), texture_of(levels[1], window)};
  }

  static float brightness(Rgb colour) { return (colour.r + 2 * colour.g + colour.b) / 4; }

  /// Where `is_sure` is not zero, the flow need not find its way back.
  [[nodiscard]] Correspondence along(const DenseFlow& flow, const Image<float>& misfit,
                                     const GreyBytes& is_sure) const {
    const Image<float> energy = texture_energy(textures[0]);
    Correspondence found{Image<Correspondence::Match>(energy.size())};
    for (int y = 0; y < energy.height(); ++y) {
      for (int x = 0; x < energy.width(); ++x) {
        const Point target = rough(point(x, y) + flow.forward(x, y));
        if (levels[0](x, y) >= 0 && energy.contains(target)) {
          found.matches(x, y) = Correspondence::Match::of(
              target, is_sure(x, y) != 0 ? 1 : flow.confidence(x, y), misfit(x, y), energy(x, y));
        }
      }
    }
    return found;
  }

  RoughMap rough;
  std::array<Image<float>, 2> levels;
  std::array<GreyBytes, 2> textures;
};

Correspondence by_optical_flow(const OverlaidPair& pair, FlowEffort effort) {
  const std::array<GreyBytes, 2>& textures = pair.textures;
  // Flow starts on coarse copies, where fine texture is gone, so it needs the broad shapes too.
  const auto for_flow = [&](int picture) {
    GreyBytes blend = brightness_ranks(pair.levels[picture]);
    constexpr double ranks = 0.5F;
    cv::addWeighted(as_mat(blend), ranks, as_mat(textures[picture]), 1 - ranks, 0, as_mat(blend));
    return blend;
  };
  DenseFlow flow = find_flow(for_flow(0), for_flow(1), effort);
  Image<float> misfit = patch_misfit(textures[0], textures[1], flow.forward);
  // Between pictures that flow finds unrelated, a search finds only chance likenesses.
  constexpr float min_confidence = 0.1F;
  const GreyBytes recovered =
      effort == FlowEffort::coarse || flow.mean_confidence() < min_confidence
          ? GreyBytes(misfit.size())
          : recover_near_things(textures[0], textures[1], flow, misfit);
  return pair.along(flow, misfit, recovered);
}

}  // namespace

Correspondence::Match Correspondence::Match::of(Point target, float consistency, float misfit,
                                                float energy) {
  constexpr float tolerated_misfit = 0.3F;
  return {target, consistency, 1 / (1 + square(square(misfit / tolerated_misfit))),
          smooth_step(0.03F, 0.3F, std::max(energy, misfit))};
}

std::optional<float> Correspondence::agreement() const {
  constexpr float min_textured = 0.05F;
  float textured = 0;
  float found = 0;
  for (const Match& match : matches.pixels()) {
    textured += match.texture;
    found += match.texture * match.similarity * match.consistency;
  }
  return textured > min_textured * static_cast<float>(matches.size().area())
             ? std::optional(found / textured)
             : std::nullopt;
}

Correspondence find_correspondence(const Proxy& first, const Proxy& second, FlowEffort effort,
                                   const CoordinateMap& second_from_first) {
  return by_optical_flow(OverlaidPair(first, second, second_from_first), effort);
}

Correspondence find_correspondence(const Proxy& first, const Proxy& second,
                                   const FlowFinder& along_rows, FlowAsWell flow_as_well,
                                   const CoordinateMap& second_from_first) {
  const OverlaidPair pair(first, second, second_from_first);
  const DenseFlow flow =
      along_rows(first, second_from_first ? pair.rough.overlaid(second) : second);
  Correspondence found =
      pair.along(flow, patch_misfit(pair.textures[0], pair.textures[1], flow.forward),
                 GreyBytes(first.size()));
  constexpr float agreement_by_chance = 0.15F;
  // Where the rows agree, flow adds little but false matches in what a near thing hides.
  constexpr float agreement_of_level_rows = 0.4F;
  const float agreement = found.agreement().value_or(0);
  if (agreement < agreement_by_chance) {
    return by_optical_flow(pair, FlowEffort::standard);
  }
  if (flow_as_well == FlowAsWell::always || agreement < agreement_of_level_rows) {
    const Correspondence other = by_optical_flow(pair, FlowEffort::standard);
    std::ranges::transform(
        found.matches.pixels(), other.matches.pixels(), found.matches.pixels().begin(),
        [](const Correspondence::Match& by_rows, const Correspondence::Match& by_flow) {
          return by_rows.similarity * by_rows.consistency >=
                         by_flow.similarity * by_flow.consistency
                     ? by_rows
                     : by_flow;
        });
  }
  return found;
}

}  // namespace stereofuse
