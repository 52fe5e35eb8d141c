#pragma once

#include <stdexcept>

namespace stereofuse::api {

/// A job was not done, and left no unfinished file. `what()` names the file and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The options contradict each other or are out of range.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// `Control::stop_requested` returned true.
class Cancelled : public Error {
 public:
  using Error::Error;
};

}  // namespace stereofuse::api
