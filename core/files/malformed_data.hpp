#pragma once

#include <stdexcept>

namespace stereofuse {

/// Data points outside itself, or is not of the form it claims. The caller knows the file to name.
class MalformedData : public std::runtime_error {
 public:
  explicit MalformedData(const char* cause = "malformed data") : std::runtime_error(cause) {}
};

}  // namespace stereofuse
