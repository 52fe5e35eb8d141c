#pragma once

namespace stereofuse {

enum class MatchMethod { automatic, kmeans, reinhard, histogram, mkl, none };

}  // namespace stereofuse
