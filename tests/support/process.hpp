#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stereofuse::test {

struct Finished {
  int exit_code = 0;  ///< Minus the signal's number, where one killed the program.
  std::string out;
  std::string err;
};

/// Another program, running in `folder`. It is killed if it is never waited for.
class Process {
 public:
  /// Standard output goes to the descriptor `output` if one is given, and is else collected.
  Process(const std::vector<std::string>& command, const std::filesystem::path& folder,
          std::optional<int> output = std::nullopt);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void send(int signal) const;
  Finished wait();

 private:
  int id_ = 0;
  int out_;
  int err_;
};

/// The parts of `line` between spaces.
std::vector<std::string> words_of(std::string_view line);

/// Runs a line that must succeed, split at its spaces, and returns its standard output.
std::string output_of(std::string_view line, const std::filesystem::path& folder);

}  // namespace stereofuse::test
