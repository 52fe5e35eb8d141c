#include "cli/terminal/heap.hpp"

#include <malloc.h>

namespace stereofuse::cli {

void prepare_heap() {
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
  constexpr int kept_when_free = 1 << 30;
  constexpr int largest_on_heap = 32 << 20;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_TRIM_THRESHOLD, kept_when_free);
  mallopt(M_MMAP_THRESHOLD, largest_on_heap);
#endif
}

}  // namespace stereofuse::cli
