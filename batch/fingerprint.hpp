#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "batch/take.hpp"
#include "core/files/file_descriptor.hpp"

namespace stereofuse {

/// What tells a take from others, and from itself once it has changed. Each is a `digest`.
struct Fingerprint {
  std::string location;  ///< Where its sources are.
  /// For each of its files, the name, the size and samples of the bytes. Version 1 has none.
  std::vector<std::string> contents;
  std::string recipe;  ///< Those, the options, and the contents of the files that the options name.
  // The same two by the files' times in place of their bytes, which is all that version 1 knows.
  std::string timed_footage;
  std::string timed_recipe;

  [[nodiscard]] bool has_recipe_of(const Fingerprint& other) const {
    return recipe.empty() || other.recipe.empty() ? timed_recipe == other.timed_recipe
                                                  : recipe == other.recipe;
  }
  /// Whether any file is in both.
  [[nodiscard]] bool shares_footage(const Fingerprint& other) const;

  static void fields(auto& field, auto& self) {
    field("place", self.location);
    field("footage", self.timed_footage);
    field("recipe", self.timed_recipe);
    field("contents", self.contents);
    field("content_recipe", self.recipe);
  }
};

Fingerprint fingerprint_of(const Take& take);

/// Sixteen hexadecimal digits of FNV-1a, which are stored and so must never change.
std::string digest(std::string_view bytes);

/// Of so many stretches of 16 KiB, spread evenly over a file of `bytes`. It too is stored.
std::uint32_t sampled_crc(const FileDescriptor& file, std::int64_t bytes,
                          std::int64_t stretches = 16);

}  // namespace stereofuse
