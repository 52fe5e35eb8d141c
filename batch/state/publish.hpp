#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "batch/plan.hpp"
#include "batch/state/record.hpp"
#include "core/files/pending_file.hpp"

namespace stereofuse {

/// A finished file in a folder of work.
struct SealedFile {
  std::filesystem::path folder;
  Stamp stamp;
};

/// The outputs that one record stands for, which are all that may be replaced unasked.
class OwnedOutputs {
 public:
  OwnedOutputs(const Plan& plan, const Take& take);
  OwnedOutputs(const Plan& plan, std::filesystem::path record_file);

  /// Throws a `FileError` unless an output of this name may be written.
  void check(const std::string& name) const;
  /// Stores `record`, and moves `files` among the outputs in that order: a run that is cut off
  /// between the two finds its outputs missing, and all that is there still its own.
  void publish(Record record, std::span<const SealedFile> files) const;

 private:
  const Plan& plan_;
  std::filesystem::path record_file_;
  FileSet inputs_;
  std::vector<Stamp> owned_;
};

}  // namespace stereofuse
