#pragma once

namespace stereofuse {

struct PairBlur;

struct SharpnessOptions {
  using Record = PairBlur;
  bool automatic = false;  ///< Brings the softer eye of a pair toward the sharper.
  double limit = 2;        ///< The most blur that is undone: its sigma, in pixels of the reference.
};

class Flags;
void declare_flags(Flags& flags, SharpnessOptions& options);

}  // namespace stereofuse
