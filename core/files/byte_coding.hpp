#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "core/files/malformed_data.hpp"

// Numbers as bytes, alike on every machine. Words and floats are little-endian. An integer takes
// seven bits a byte, lowest first, with its sign in the lowest bit.

namespace stereofuse {

class ByteWriter {
 public:
  void word(std::uint32_t value);
  void integer(std::int64_t value);
  void real(float value);
  /// With its length.
  void text(std::string_view value);

  [[nodiscard]] const std::string& bytes() const { return bytes_; }
  std::string take() { return std::exchange(bytes_, {}); }

 private:
  std::string bytes_;
};

/// Throws `MalformedData` rather than read past the end or give a value out of range.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  std::uint32_t word();
  std::int64_t integer(std::int64_t minimum, std::int64_t maximum);
  float real(float minimum, float maximum);
  std::string_view text();
  [[nodiscard]] std::string_view rest() const { return rest_; }

 private:
  std::string_view take(std::size_t count);

  std::string_view rest_;
};

}  // namespace stereofuse
