#pragma once

#include <cstdint>
#include <memory>

#include "core/image.hpp"

namespace stereofuse {

/// The part of a view that no estimate may look at. The default ignores nothing; copies are cheap.
class IgnoreMask {
 public:
  static constexpr float least_level = 0.25F;  ///< Anything lighter is ignored.

  IgnoreMask() = default;
  /// Ignores the light parts of `picture`, and a margin for what blurring and patches would reach.
  explicit IgnoreMask(const Image<float>& picture);

  [[nodiscard]] bool covers(Point place) const;

 private:
  std::shared_ptr<const Image<std::uint8_t>> ignored_;
};

}  // namespace stereofuse
