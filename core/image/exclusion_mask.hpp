#pragma once

#include <cstdint>
#include <memory>

#include "core/image/image.hpp"

namespace stereofuse {

/// The part of a view that no estimate may look at. The default ignores nothing; copies are cheap.
class ExclusionMask {
 public:
  static constexpr float min_level = 0.25F;  ///< Anything lighter is ignored.

  ExclusionMask() = default;
  /// Ignores the light parts of `picture`, and a margin for what blurring and patches would reach.
  explicit ExclusionMask(const Image<float>& picture);

  [[nodiscard]] bool covers(Point position) const;

 private:
  std::shared_ptr<const Image<std::uint8_t>> excluded_;
};

}  // namespace stereofuse
