// Run by the build: writes the man page and the completion from the commands' own flags.

#include <cstdio>
#include <fstream>

#include "cli/common_flags.hpp"
#include "cli/manual/catalogue.hpp"

namespace {

using namespace stereofuse::cli;

/// The variables that the flags are bound to do not last.
Flags unbound(const Flags& flags) {
  Flags described;
  for (const Flag& flag : flags.all()) {
    described.add(flag).take = nullptr;
  }
  return described;
}

Catalogue catalogue_of_program() {
  Catalogue catalogue;
  for (const CommandEntry& entry : commands()) {
    const std::unique_ptr<Command> command = entry.make();
    Flags flags;
    command->declare(flags);
    catalogue.entries.push_back({entry, unbound(flags)});
  }
  CommonOptions common;
  bool help = false;
  Flags flags;
  declare_common_flags(flags, common, help);
  catalogue.common = unbound(flags);
  return catalogue;
}

bool write(const char* file, const std::string& text) {
  if (!(std::ofstream(file) << text << std::flush)) {
    std::perror(file);
    return false;
  }
  return true;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) {
    std::fputs("usage: write_manual MAN_PAGE COMPLETION\n", stderr);
    return 2;
  }
  const Catalogue catalogue = catalogue_of_program();
  return write(argv[1], man_page(catalogue)) && write(argv[2], bash_completion(catalogue)) ? 0 : 1;
}
