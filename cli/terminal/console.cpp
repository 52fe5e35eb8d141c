#include "cli/terminal/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <utility>

#include "batch/running/child_process.hpp"
#include "cli/terminal/progress_text.hpp"
#include "core/files/file_descriptor.hpp"

namespace stereofuse::cli {
namespace {

using namespace std::chrono_literals;

constexpr auto bar_interval = 100ms;
constexpr auto log_interval = 5s;
constexpr const char* erase_line = "\r\x1b[K";
constexpr const char* red = "\x1b[1;31m";
constexpr const char* yellow = "\x1b[1;33m";
constexpr const char* plain = "\x1b[m";

bool can_redraw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

int terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

bool may_use_colour() {
  const char* refusal = std::getenv("NO_COLOR");
  return can_redraw() && (refusal == nullptr || *refusal == '\0');
}

/// `colour` is an escape sequence for the line's "stereofuse:", or null.
void print_marked(std::string_view text, const char* colour) {
  std::string line(text);
  std::ranges::replace_if(line, [](unsigned char c) { return std::iscntrl(c) != 0; }, '?');
  if (colour != nullptr && may_use_colour()) {
    std::fprintf(stderr, "%sstereofuse:%s %s\n", colour, plain, line.c_str());
  } else {
    std::fprintf(stderr, "stereofuse: %s\n", line.c_str());
  }
}

}  // namespace

void print_answer(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) == EOF || std::fflush(stdout) == EOF) {
    throw write_error("standard output", errno);
  }
}

void print_error(std::string_view text) {
  print_marked(text, red);
}

Console::Console(bool quiet) : quiet_(quiet), on_terminal_(can_redraw()) {}

Console::~Console() {
  erase_bar();
}

void Console::show(const Message& message) {
  const bool is_warning = message.severity == Severity::warning;
  if (is_warning || !quiet_) {
    const std::scoped_lock lock(mutex_);
    if (is_warning) {
      tell_parent_of_warning(message.text);
    }
    erase_bar();
    print_marked((is_warning ? "warning: " : "note: ") + message.text,
                 is_warning ? yellow : nullptr);
  }
}

void Console::show(const Progress& progress) {
  const std::scoped_lock lock(mutex_);
  const Clock::time_point now = Clock::now();
  if (progress.frames_done < std::exchange(frames_done_, progress.frames_done)) {
    start_ = now;
  }
  if (now - last_told_ >= bar_interval) {
    last_told_ = now;
    tell_parent(progress);
  }
  if (quiet_ || now - last_shown_ < (on_terminal_ ? bar_interval : log_interval)) {
    return;
  }
  last_shown_ = now;
  const double seconds = std::chrono::duration<double>(now - start_).count();
  if (on_terminal_) {
    std::fputs((erase_line + progress_bar(progress, seconds, terminal_columns())).c_str(), stderr);
    bar_visible_ = true;
  } else {
    print_marked(progress_line(progress, seconds), nullptr);
  }
}

void Console::erase_bar() {
  if (bar_visible_) {
    std::fputs(erase_line, stderr);
    bar_visible_ = false;
  }
}

}  // namespace stereofuse::cli
