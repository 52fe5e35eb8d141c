#pragma once

#include <string>
#include "core/image/proxy.hpp"

namespace stereofuse {

/// A field's ratios, rounded to what a solve can store, so that a video made from one has the same
/// pixels. Empty where nothing changes.
struct CompactRatios {
  Proxy log_ratios;
  std::string bytes;

  /// As finely as deflates to about `max_bytes`.
  static CompactRatios of(const Proxy& exact, std::size_t max_bytes);
  /// Throws `MalformedData`.
  static CompactRatios from(std::string bytes);
};

}  // namespace stereofuse
