#pragma once

#include <optional>

namespace stereofuse {

/// A fault's size in the input and in the output.
struct BeforeAndAfter {
  double before = 0;
  double after = 0;

  static void fields(auto& field, auto& self) {
    field("before", self.before);
    field("after", self.after);
  }
};

class RunningMean {
 public:
  void add(const BeforeAndAfter& sizes, double weight) {
    sum_ = {sum_.before + weight * sizes.before, sum_.after + weight * sizes.after};
    weight_ += weight;
  }

  [[nodiscard]] std::optional<BeforeAndAfter> value() const {
    if (weight_ == 0) {
      return std::nullopt;
    }
    return BeforeAndAfter{sum_.before / weight_, sum_.after / weight_};
  }

 private:
  BeforeAndAfter sum_;
  double weight_ = 0;
};

}  // namespace stereofuse
