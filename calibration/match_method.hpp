#pragma once

#include "core/fields/enum_names.hpp"

namespace stereofuse {

enum class MatchMethod { automatic, kmeans, reinhard, histogram, mkl, none };

constexpr auto enum_names(MatchMethod /*unused*/) {
  using enum MatchMethod;
  return std::to_array<EnumName<MatchMethod>>({{automatic, "auto"},
                                               {kmeans, "kmeans"},
                                               {reinhard, "reinhard"},
                                               {histogram, "histogram"},
                                               {mkl, "mkl"},
                                               {none, "none"}});
}

}  // namespace stereofuse
