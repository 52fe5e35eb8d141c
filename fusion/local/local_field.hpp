#pragma once

#include "core/image/frame.hpp"
#include "core/image/image.hpp"
#include "core/image/proxy.hpp"
#include "fusion/local/surface_cells.hpp"

namespace stereofuse {

/// Colours are compared with this added, so that near black a ratio acts as an offset.
constexpr float ratio_offset = 0.15F;

/// A change of colour that varies from surface to surface, on a coarse grid.
struct LocalField {
  /// The logarithm of the factor on each channel plus `ratio_offset`.
  Proxy log_ratios;
  /// The colours that the cells have in the picture, which tell which of them a pixel belongs with.
  Proxy guide;
  /// From 0 where a cell has only its neighbours' word to 1.
  Image<float> support;

  /// One pixel, plainly.
  [[nodiscard]] Rgb operator()(Rgb colour, Point position) const;
};

/// What takes the own colours of `cells` to their targets. Each surface's evidence is spread within
/// its edges, once widely and once finely, so a part that the other picture lacks takes its own
/// surface's correction, and no detail crosses over. Without evidence it is zero.
LocalField fit_local_field(const SurfaceCells& cells);

/// The same for a target that is softer, and so less sure in small things: what holds over a
/// quarter of the picture, and beyond that only what differs plainly.
LocalField fit_broad_field(const SurfaceCells& cells);

/// Steadies `field` by the one of the frame before, which it follows along the motion or in place,
/// whichever agrees: sheen moves with the scene, and flare stays with the lens.
/// `frames_apart` is the interval between fits.
void steady(LocalField& field, const LocalField& previous, int frames_apart = 1);

/// The field of the frame before on a frame that has no fit of its own, and whose cells have the
/// colours of `guide`.
LocalField carried(const LocalField& previous, Proxy guide);

/// The field's ratios times `strength`, less the changes that are too small to see.
Proxy visible_ratios(const LocalField& field, float strength);

/// Applies ratios as `LocalField` does, with `source` as their guide. `target` has its size and
/// format, and may be the same frame. Where they are zero, no code changes.
void apply_local_ratios(const Proxy& log_ratios, const Frame& source, const Frame& target);

/// The distance in R'G'B' at which a cell counts a quarter as much for a pixel.
constexpr float guide_tolerance = 0.05F;

}  // namespace stereofuse
