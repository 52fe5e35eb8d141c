#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "core/image/frame.hpp"

namespace stereofuse {

/// The colours of a dozen parts of each view, a byte for each channel, to tell other footage by.
struct Fingerprints {
  static constexpr std::string_view tag = "fingerprint";

  std::vector<std::string> views;

  static Fingerprints of(std::span<const Frame> frames);
  /// The first view that is not like its frame. Allows for another codec or pixel format, but not
  /// for another picture or grade.
  [[nodiscard]] std::optional<std::size_t> first_unlike(std::span<const Frame> frames) const;

  static void transfer(auto& io, auto& self) {
    for (auto& view : io.each_view(self.views)) {
      io.text(view);
    }
  }
};

}  // namespace stereofuse
