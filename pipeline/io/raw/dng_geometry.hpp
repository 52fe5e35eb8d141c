#pragma once

#include "core/colour/rgb.hpp"
#include "core/image/image.hpp"
#include "video/raw/raw_picture.hpp"

// The steps of a DNG that go by a place on the sensor. They leave any other file as it is.

namespace stereofuse {

/// To the mosaic of `raw`, or its interpolated light; both run from 0 to 1, and are clipped at 1.
void apply_gain_maps(const RawPicture& raw, Image<float>& mosaic);
void apply_gain_maps(const RawPicture& raw, Image<Rgb>& light);

/// The default crop, within the whole of `raw` at `size`.
Rect default_crop(const RawPicture& raw, Size size);

}  // namespace stereofuse
