#include "core/huge_pages.hpp"

#include <sys/mman.h>

#include <memory>

namespace stereofuse {

void prefer_huge_pages(void* buffer, std::size_t bytes) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  // Smaller buffers are mostly reused, and so fault only once.
  constexpr std::size_t smallest = 16 * huge_page;
  if (bytes >= smallest && std::align(huge_page, huge_page, buffer, bytes) != nullptr) {
    // It is only advice: a system that refuses it uses small pages.
    madvise(buffer, bytes / huge_page * huge_page, MADV_HUGEPAGE);
  }
}

}  // namespace stereofuse
