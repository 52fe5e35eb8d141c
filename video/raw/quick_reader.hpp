#pragma once

#include <libraw.h>

namespace stereofuse {

/// LibRaw, but quicker on the uncompressed 16-bit mosaics that phones and cinema cameras store in
/// DNG. LibRaw makes a call for each of their samples, on one core.
class QuickReader final : public LibRaw {
 public:
  /// Prints nothing.
  QuickReader();

  /// As `unpack`.
  int unpack_quickly();

 private:
  bool holds_plain_words();
  void load_plain_words();
};

}  // namespace stereofuse
