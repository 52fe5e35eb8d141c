#include "batch/running/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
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

#include "core/fields/json_fields.hpp"
#include "core/files/file_descriptor.hpp"
#include "core/text/phrases.hpp"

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
pid_t start(std::vector<std::string> command, int out, int err, int progress, bool asks_progress,
            const std::vector<std::string>& withheld) {
  std::vector<std::string> variables;
  if (asks_progress) {
    variables.push_back(fmt::format("{}={}", progress_variable, progress));
  }
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view setting = *variable;
    if (std::ranges::none_of(withheld,
                             [&](const auto& name) { return setting.starts_with(name); })) {
      variables.emplace_back(setting);
    }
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

/// Takes the whole lines off the front of `heard`. Each is a JSON object from `tell`.
void listen(std::string& heard, ChildResult& result, const JobControl& control) {
  const std::size_t whole = heard.rfind('\n') + 1;
  for (const std::string_view line : split(std::string_view(heard).substr(0, whole), '\n')) {
    const Json event = Json::parse(line, nullptr, /*allow_exceptions=*/false);
    if (event.contains("frames_done")) {
      Progress progress{event["frames_done"]};
      read_json(event["frames_expected"], progress.frames_expected);
      control.report(progress);
    } else if (event.contains("warning")) {
      result.warnings.push_back(event["warning"]);
    } else if (event.contains("failure")) {
      result.failure = event["failure"];
    }
  }
  heard.erase(0, whole);
}

/// Returns the child's status. The end of `events` tells at once that it has exited.
int watch(pid_t child, const FileDescriptor& events, ChildResult& result,
          const JobControl& control) {
  std::array<char, 1 << 16> bytes{};  // As much as a pipe holds.
  std::string heard;
  int status = 0;
  for (bool has_ended = false; !has_ended;) {
    has_ended = waitpid(child, &status, WNOHANG) != 0;
    if (!has_ended && control.stop_requested && control.stop_requested()) {
      kill(child, SIGKILL);
    }
    if (pollfd wanted{events.number(), POLLIN}; poll(&wanted, 1, has_ended ? 0 : 100) > 0) {
      if (const ssize_t count = read(events.number(), bytes.data(), bytes.size()); count > 0) {
        listen(heard.append(bytes.data(), count), result, control);
      } else {
        usleep(1000);
      }
    }
  }
  return status;
}

void tell(const Json& event) {
  static const char* const descriptor = std::getenv(progress_variable);
  if (descriptor != nullptr) {
    const std::string line = json_text(event) + '\n';
    std::ignore =
        write(static_cast<int>(std::strtol(descriptor, nullptr, 10)), line.data(), line.size());
  }
}

}  // namespace

ChildResult run_child(const std::vector<std::string>& command, const JobControl& control,
                      const std::vector<std::string>& withheld) {
  const FileDescriptor out = adopt(memfd_create("out", MFD_CLOEXEC));
  const FileDescriptor err = adopt(memfd_create("err", MFD_CLOEXEC));
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    fail_to_start();
  }
  const FileDescriptor progress(ends[0]);
  const pid_t child = start(command, out.number(), err.number(), FileDescriptor(ends[1]).number(),
                            control.on_progress != nullptr, withheld);
  ChildResult result;
  const int status = watch(child, progress, result, control);
  control.throw_if_stopped();
  if (WIFEXITED(status) && WEXITSTATUS(status) == cannot_run && contents_of(err).empty()) {
    throw FileError(command.front(), "cannot run this program; is it installed?");
  }
  result.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  result.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + result.signal;
  result.out = contents_of(out);
  result.err = contents_of(err);
  return result;
}

void tell_parent(const Progress& progress) {
  tell({{"frames_done", progress.frames_done},
        {"frames_expected", json_from(progress.frames_expected)}});
}

void tell_parent_of_warning(const std::string& text) {
  tell({{"warning", text}});
}

void tell_parent_of_failure(const std::string& cause) {
  tell({{"failure", cause}});
}

}  // namespace stereofuse
