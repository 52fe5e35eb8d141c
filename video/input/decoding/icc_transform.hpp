#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/image/frame.hpp"
#include "core/image/frame_recycler.hpp"

namespace stereofuse {

/// Takes pictures from an embedded ICC profile to sRGB, clipping colours outside it.
class IccTransform {
 public:
  explicit IccTransform(std::span<const std::uint8_t> profile);

  [[nodiscard]] bool is_for(std::span<const std::uint8_t> profile) const;
  /// False for a profile that is damaged or does not describe RGB.
  [[nodiscard]] bool is_usable() const { return for_bytes_ && for_words_; }
  /// False for sRGB itself, under whatever name, and for a profile that is not usable.
  [[nodiscard]] bool changes_colours() const { return changes_colours_; }

  /// `frame` as sRGB: at 8 bits if that is its depth, and else at 16.
  Frame apply(const Frame& frame);

 private:
  using Transform = std::unique_ptr<void, void (*)(void*)>;

  std::vector<std::uint8_t> profile_;
  Transform for_bytes_;
  Transform for_words_;
  bool changes_colours_ = false;
  FrameRecycler recycler_;
};

}  // namespace stereofuse
