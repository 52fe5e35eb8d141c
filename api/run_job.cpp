#include "api/run_job.hpp"

#include <exception>
#include <mutex>
#include <new>

#include "core/thread_limit.hpp"
#include "stereofuse/error.hpp"

namespace stereofuse::api {
namespace {

/// Calls the caller's code one callback at a time, and keeps what it throws out of the job, where
/// it could be taken for a file's fault.
class CallbackGuard {
 public:
  template <typename Argument>
  void call(const std::function<void(const Argument&)>& callback, const Argument& argument) {
    if (callback) {
      attempt([&] { callback(argument); });
    }
  }

  bool must_stop(const std::function<bool()>& stop_requested) {
    bool stop = true;
    attempt([&] { stop = stop_requested && stop_requested(); });
    return stop;
  }

  void rethrow() const {
    if (thrown_) {
      std::rethrow_exception(thrown_);
    }
  }

 private:
  void attempt(const std::function<void()>& callback) {
    const std::scoped_lock lock(mutex_);
    try {
      if (!thrown_) {
        callback();
      }
    } catch (...) {
      thrown_ = std::current_exception();
    }
  }

  std::mutex mutex_;
  std::exception_ptr thrown_;
};

[[noreturn]] void rethrow_as_installed_error() {
  try {
    throw;
  } catch (const stereofuse::Cancelled& error) {
    throw Cancelled(error.what());
  } catch (const stereofuse::UsageError& error) {
    throw UsageError(error.what());
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw Error(error.what());
  }
}

}  // namespace

void run_job(const Control& control, const std::function<void(const JobControl&)>& job) {
  constexpr int max_threads = 1024;
  if (control.threads < 0 || control.threads > max_threads) {
    throw UsageError("threads must be from 0 to " + std::to_string(max_threads));
  }
  CallbackGuard guard;
  const JobControl inner{
      .threads = control.threads,
      .on_message =
          [&](const stereofuse::Message& message) {
            guard.call(control.on_message, {message.severity == Severity::warning, message.text});
          },
      .on_progress =
          [&](const stereofuse::Progress& progress) {
            guard.call(control.on_progress, {progress.frames_done, progress.frames_expected});
          },
      .stop_requested = [&] { return guard.must_stop(control.stop_requested); },
  };
  try {
    with_thread_limit(inner, [&] { job(inner); });
  } catch (const std::exception&) {
    guard.rethrow();
    rethrow_as_installed_error();
  }
  guard.rethrow();
}

}  // namespace stereofuse::api
