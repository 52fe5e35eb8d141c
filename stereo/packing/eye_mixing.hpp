#pragma once

#include "core/image/frame.hpp"

namespace stereofuse {

/// Fills the even rows of `target` from `left` and the odd rows from `right`. All three have one
/// size and one format, with chroma on every row.
void interleave_rows(const Frame& left, const Frame& right, const Frame& target);

/// Mixes a pair for red and cyan glasses by Dubois's least-squares projection, in linear light. All
/// three frames are full-range sRGB of one size and depth; `target` may be one of the eyes.
void mix_anaglyph(const Frame& left, const Frame& right, const Frame& target);

}  // namespace stereofuse
