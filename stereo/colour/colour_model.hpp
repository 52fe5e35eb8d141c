#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>
#include "calibration/lut/compact_lut.hpp"

#include "calibration/correction/correction.hpp"
#include "stereo/colour/colour_evidence.hpp"
#include "stereo/colour/colour_options.hpp"

namespace stereofuse {

/// How one camera differs from the reference, apart from its exposure from frame to frame.
struct ColourModel {
  Correction correction;
  /// Thumbnails blur edges into their samples; this gain undoes what that does to a measured gain.
  Rgb thumbnail_bias = Rgb::grey(1);
  /// The CIEDE2000 by which the correction moves the colours that it moves most.
  float visibility = 0;
  std::string compact_lut;  ///< What the correction's table is expanded from.

  static void transfer(auto& io, auto& self) {
    io.text(self.compact_lut);
    for (auto& polynomial : self.correction.field.terms) {
      for (auto& term : polynomial) {
        io.colour(term);
      }
    }
    io.real(self.correction.strength, 1);
    io.flag(self.correction.keeps_highlights_neutral);
    if constexpr (std::remove_reference_t<decltype(io)>::reads) {
      self.correction.lut = expand_lut(self.compact_lut);
    }
  }
};

/// Rounds the table to what a solve can store, so that a video made from one has the same pixels.
std::shared_ptr<const ColourModel> make_colour_model(Correction correction,
                                                     Rgb thumbnail_bias = Rgb::grey(1),
                                                     float visibility = 0);

/// One for each view; null for the reference, and for a view of which nothing could be learnt.
using ColourModels = std::vector<std::shared_ptr<const ColourModel>>;

/// Fits every view to `reference`, through its neighbours, from the analysis frames of
/// a shot. `known` colour models, if any, speak for the colours that the analysis frames lack.
ColourModels fit_colour_models(std::span<const ColourEvidence* const> analyses,
                               const ViewGraph& graph, const ColourOptions& options, int reference,
                               const ColourModels& known = {});

}  // namespace stereofuse
