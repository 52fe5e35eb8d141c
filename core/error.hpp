#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

namespace stereofuse {

/// A job cannot be done. The message is one line that a user can act on. It names an option by
/// its key in backquotes, as in "`crf` runs from 0 to 51", for each front end to spell its own way.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An error that one file is the cause of.
class FileError : public Error {
 public:
  FileError(const std::filesystem::path& file, const std::string& cause)
      : Error(file.string() + ": " + cause) {}
};

/// The options contradict each other or are out of range.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// The caller asked the job to stop.
class Cancelled : public Error {
 public:
  Cancelled() : Error("stopped") {}
};

}  // namespace stereofuse
