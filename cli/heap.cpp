#include "cli/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <cstddef>
#include <cstdlib>

namespace stereofuse::cli {

void prepare_heap() {
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
  // Address space only: no memory is taken until it is written to.
  constexpr int reserved = 1 << 30;
  constexpr int largest_on_heap = 32 << 20;
  constexpr int usual_most_mappings = 65536;
  constexpr std::size_t huge_page = 2 << 20;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_TRIM_THRESHOLD, reserved + largest_on_heap);
  mallopt(M_MMAP_THRESHOLD, largest_on_heap);
  mallopt(M_MMAP_MAX, 0);
  if (void* const stretch = std::aligned_alloc(huge_page, reserved)) {
    madvise(stretch, reserved, MADV_HUGEPAGE);
    std::free(stretch);
  }
  mallopt(M_MMAP_MAX, usual_most_mappings);
#endif
}

}  // namespace stereofuse::cli
