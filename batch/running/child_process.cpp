#include "batch/running/child_process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <sstream>

#include "core/files/file_descriptor.hpp"

namespace stereofuse {
namespace {

constexpr int cannot_run = 127;
constexpr const char* progress_variable = "STEREOFUSE_PROGRESS_FD";

[[noreturn]] void fail_to_start() {
  throw Error(std::string("cannot start a process: ") + std::strerror(errno));
}

FileDescriptor adopt(int number) {
  if (number < 0) {
    fail_to_start();
  }
  return FileDescriptor(number);
}

std::string contents_of(const FileDescriptor& file) {
  std::string bytes(lseek(file.number(), 0, SEEK_END), '\0');
  bytes.resize(std::max<ssize_t>(0, pread(file.number(), bytes.data(), bytes.size(), 0)));
  return bytes;
}

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

/// Not posix_spawn, which cannot make the child die with its parent.
pid_t start(std::vector<std::string> command, int out, int err, int progress, bool asks_progress) {
  std::vector<std::string> variables;
  if (asks_progress) {
    variables.push_back(fmt::format("{}={}", progress_variable, progress));
  }
  for (char** variable = environ; *variable != nullptr; ++variable) {
    variables.emplace_back(*variable);
  }
  const std::vector<char*> arguments = pointers_to(command);
  const std::vector<char*> environment = pointers_to(variables);
  const FileDescriptor nothing("/dev/null", O_RDONLY);
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) {
    fail_to_start();
  }
  if (child > 0) {
    return child;
  }
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  dup2(nothing.number(), STDIN_FILENO);
  dup2(out, STDOUT_FILENO);
  dup2(err, STDERR_FILENO);
  fcntl(progress, F_SETFD, 0);
  if (getppid() == parent) {
    execvpe(arguments[0], arguments.data(), environment.data());
  }
  _exit(cannot_run);
}

void report_last_line(std::string_view lines, const JobControl& control) {
  std::istringstream numbers{std::string(lines)};
  Progress progress;
  for (std::int64_t done = 0, expected = 0; numbers >> done >> expected;) {
    progress = {done, expected > 0 ? std::optional(expected) : std::nullopt};
  }
  control.report(progress);
}

/// Returns the child's status. The end of `progress` tells at once that it has exited.
int watch(pid_t child, const FileDescriptor& progress, const JobControl& control) {
  std::array<char, 1 << 16> lines{};  // As much as a pipe holds, so that no line is cut.
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (control.stop_requested && control.stop_requested()) {
      kill(child, SIGKILL);
    }
    if (pollfd wanted{progress.number(), POLLIN}; poll(&wanted, 1, 100) > 0) {
      if (const ssize_t count = read(progress.number(), lines.data(), lines.size()); count > 0) {
        report_last_line({lines.data(), static_cast<std::size_t>(count)}, control);
      } else {
        usleep(1000);
      }
    }
  }
  return status;
}

}  // namespace

ChildResult run_child(const std::vector<std::string>& command, const JobControl& control) {
  const FileDescriptor out = adopt(memfd_create("out", MFD_CLOEXEC));
  const FileDescriptor err = adopt(memfd_create("err", MFD_CLOEXEC));
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    fail_to_start();
  }
  const FileDescriptor progress(ends[0]);
  const pid_t child = start(command, out.number(), err.number(), FileDescriptor(ends[1]).number(),
                            control.on_progress != nullptr);
  const int status = watch(child, progress, control);
  control.throw_if_stopped();
  if (WIFEXITED(status) && WEXITSTATUS(status) == cannot_run && contents_of(err).empty()) {
    throw FileError(command.front(), "cannot run this program; is it installed?");
  }
  return {.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          .signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0,
          .out = contents_of(out),
          .err = contents_of(err)};
}

std::optional<int> progress_descriptor() {
  const char* text = std::getenv(progress_variable);
  int number = 0;
  return text != nullptr && std::istringstream(text) >> number ? std::optional(number)
                                                               : std::nullopt;
}

void tell_parent(int descriptor, const Progress& progress) {
  const std::string line =
      fmt::format("{} {}\n", progress.frames_done, progress.frames_expected.value_or(0));
  std::ignore = write(descriptor, line.data(), line.size());
}

}  // namespace stereofuse
