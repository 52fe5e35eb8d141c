#include <string>
#include <vector>

#include "cli/program.hpp"
#include "cli/terminal/heap.hpp"

int main(int argc, char** argv) {
  stereofuse::cli::prepare_heap();
  return stereofuse::cli::run_program(std::vector<std::string>(argv + 1, argv + argc));
}
