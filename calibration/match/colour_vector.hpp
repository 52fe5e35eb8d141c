#pragma once

#include <Eigen/Core>

#include "core/colour/rgb.hpp"

namespace stereofuse {

template <typename Scalar = float>
Eigen::Vector3<Scalar> vector_of(Rgb colour) {
  return {colour.r, colour.g, colour.b};
}

template <typename Expression>
Rgb rgb_of(const Eigen::MatrixBase<Expression>& expression) {
  const Eigen::Vector3f vector = expression.template cast<float>();
  return {vector[0], vector[1], vector[2]};
}

}  // namespace stereofuse
