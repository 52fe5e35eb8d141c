#include "cli/terminal/signal_handler.hpp"

#include <pthread.h>

#include <cstdlib>

#include "core/files/pending_file.hpp"

namespace stereofuse::cli {
namespace {

/// Sent to the watching thread alone, to wake it when the job has ended.
constexpr int wake_signal = SIGTERM;

}  // namespace

SignalHandler::SignalHandler() {
  // A closed pipe and a size limit then show as failed writes, which name their file.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  sigemptyset(&watched_);
  sigaddset(&watched_, SIGINT);
  sigaddset(&watched_, SIGTERM);
  if (struct sigaction hangup{}; sigaction(SIGHUP, nullptr, &hangup) == 0 &&
                                 hangup.sa_handler != SIG_IGN) {  // As under nohup.
    sigaddset(&watched_, SIGHUP);
  }
  pthread_sigmask(SIG_BLOCK, &watched_, nullptr);
  thread_ = std::thread(&SignalHandler::watch, this);
}

SignalHandler::~SignalHandler() {
  job_ended_ = true;
  // NOLINTNEXTLINE(bugprone-bad-signal-to-kill-thread): it is blocked, and only ends a sigwait.
  pthread_kill(thread_.native_handle(), wake_signal);
  thread_.join();
}

void SignalHandler::watch() {
  int number = 0;
  sigwait(&watched_, &number);
  if (job_ended_) {
    return;
  }
  signal_ = number;
  // A second signal cuts the wait short.
  const timespec grace{.tv_sec = 1};
  sigtimedwait(&watched_, nullptr, &grace);
  if (!job_ended_) {
    PendingFile::abandon_all();
    std::_Exit(exit_code());
  }
}

}  // namespace stereofuse::cli
