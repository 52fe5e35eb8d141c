#pragma once

#include <atomic>
#include <csignal>
#include <thread>

namespace stereofuse::cli {

/// Turns SIGINT, SIGTERM and SIGHUP into a request to stop. Should the job not heed it within a
/// second, deep in an encoder or blocked on a pipe, this removes its unfinished files and ends the
/// process. Make it before any other thread starts.
class SignalHandler {
 public:
  SignalHandler();
  SignalHandler(const SignalHandler&) = delete;
  SignalHandler& operator=(const SignalHandler&) = delete;
  ~SignalHandler();

  [[nodiscard]] bool stop_requested() const { return signal_ != 0; }
  /// 128 plus the number of the signal that came.
  [[nodiscard]] int exit_code() const { return 128 + signal_; }

 private:
  void watch();

  sigset_t watched_{};
  std::atomic<int> signal_ = 0;
  std::atomic<bool> job_ended_ = false;
  std::thread thread_;
};

}  // namespace stereofuse::cli
