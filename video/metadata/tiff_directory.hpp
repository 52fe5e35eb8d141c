#pragma once

#include <optional>
#include <vector>

#include "video/metadata/byte_view.hpp"
#include "video/metadata/exif_record.hpp"

namespace stereofuse {

/// A table of tagged values as TIFF 6.0 defines it, which Exif, maker notes and the MP index share:
/// a count, then twelve bytes an entry for tag, type, count and the value or its offset.
/// Every function throws `MalformedData` for an offset that leads outside.
class TiffDirectory {
 public:
  /// The directory at `offset`. Offsets count from the start of `base`.
  TiffDirectory(const ByteView& base, std::size_t offset);
  /// The first directory of data that opens with a TIFF header.
  static TiffDirectory first_in(const ByteView& tiff);
  static bool has_header(const ByteView& data);

  [[nodiscard]] std::optional<ByteView> bytes(std::uint16_t tag) const;
  /// The first value of a tag of bytes, shorts or longs.
  [[nodiscard]] std::optional<std::uint32_t> number(std::uint16_t tag) const;
  /// All the values of a tag of any type of number; none where it is missing.
  [[nodiscard]] std::vector<double> numbers(std::uint16_t tag) const;
  [[nodiscard]] std::vector<std::uint16_t> tags() const;
  /// A copy of a tag that the directory has.
  [[nodiscard]] TiffField field(std::uint16_t tag) const;
  [[nodiscard]] TiffDirectory directory_at(std::size_t offset) const { return {base_, offset}; }
  [[nodiscard]] std::optional<TiffDirectory> subdirectory(std::uint16_t tag) const;
  /// The directory that this one is chained to.
  [[nodiscard]] std::optional<TiffDirectory> next() const;
  /// Reads the bytes of one of this directory's tags as a directory.
  [[nodiscard]] TiffDirectory directory_at(const ByteView& value) const {
    return {base_, base_.offset_of(value)};
  }

 private:
  [[nodiscard]] std::optional<ByteView> entry(std::uint16_t tag) const;

  ByteView base_;
  ByteView entries_;
};

}  // namespace stereofuse
