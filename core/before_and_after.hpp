#pragma once

namespace stereofuse {

/// A fault's size in the input and in the output.
struct BeforeAndAfter {
  double before = 0;
  double after = 0;
};

}  // namespace stereofuse
