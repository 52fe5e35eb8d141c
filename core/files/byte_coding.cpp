#include "core/files/byte_coding.hpp"

#include <bit>

namespace stereofuse {

void ByteWriter::word(std::uint32_t value) {
  for (int shift = 0; shift < 32; shift += 8) {
    bytes_.push_back(static_cast<char>(value >> shift));
  }
}

void ByteWriter::integer(std::int64_t value) {
  auto bits = static_cast<std::uint64_t>(value) << 1 ^ static_cast<std::uint64_t>(value >> 63);
  for (; bits >= 0x80; bits >>= 7) {
    bytes_.push_back(static_cast<char>(bits | 0x80));
  }
  bytes_.push_back(static_cast<char>(bits));
}

void ByteWriter::real(float value) {
  word(std::bit_cast<std::uint32_t>(value));
}

void ByteWriter::text(std::string_view value) {
  integer(std::ssize(value));
  bytes_.append(value);
}

std::string_view ByteReader::take(std::size_t count) {
  if (count > rest_.size()) {
    throw MalformedData("a record is cut short");
  }
  const std::string_view taken = rest_.substr(0, count);
  rest_.remove_prefix(count);
  return taken;
}

std::uint32_t ByteReader::word() {
  std::uint32_t value = 0;
  int shift = 0;
  for (const char byte : take(4)) {
    value |= std::uint32_t{static_cast<std::uint8_t>(byte)} << shift;
    shift += 8;
  }
  return value;
}

std::int64_t ByteReader::integer(std::int64_t minimum, std::int64_t maximum) {
  std::uint64_t bits = 0;
  for (int shift = 0; shift < 64; shift += 7) {
    const auto byte = static_cast<std::uint8_t>(take(1).front());
    bits |= std::uint64_t{byte & 0x7FU} << shift;
    if (byte < 0x80) {
      const auto value = static_cast<std::int64_t>(bits >> 1 ^ (0 - (bits & 1)));
      if (value < minimum || value > maximum) {
        break;
      }
      return value;
    }
  }
  throw MalformedData("a number is out of range");
}

float ByteReader::real(float minimum, float maximum) {
  const auto value = std::bit_cast<float>(word());
  if (value >= minimum && value <= maximum) {
    return value;
  }
  throw MalformedData("a number is out of range");
}

std::string_view ByteReader::text() {
  return take(integer(0, std::ssize(rest_)));
}

}  // namespace stereofuse
