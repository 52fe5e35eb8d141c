#include "batch/state/publish.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "batch/state/batch_folder.hpp"
#include "core/files/file_descriptor.hpp"

namespace stereofuse {

namespace fs = std::filesystem;

namespace {

void add_inputs(const Take& take, FileSet& inputs) {
  for (const fs::path& file : take.files) {
    inputs.add(file);
  }
  for (const TakeOption& option : take.options) {
    if (option.role == Flag::Role::input_file) {
      inputs.add(option.value);
    }
  }
}

}  // namespace

OwnedOutputs::OwnedOutputs(const Plan& plan, const Take& take)
    : OwnedOutputs(plan, record_file(plan, take)) {
  add_inputs(take, inputs_);
}

OwnedOutputs::OwnedOutputs(const Plan& plan, fs::path record_file)
    : plan_(plan), record_file_(std::move(record_file)) {
  if (const std::optional<Record> record = read_record(record_file_)) {
    owned_ = record->outputs;
    owned_.insert(owned_.end(), record->earlier.begin(), record->earlier.end());
    std::erase_if(owned_, [&](const Stamp& stamp) { return !stamp.holds_in(plan.folder); });
  }
}

void OwnedOutputs::check(const std::string& name) const {
  const fs::path target = plan_.folder / name;
  check_writable(target, IfExists::replace, inputs_);
  const auto is_own = [&](const Stamp& stamp) {
    return stamp.name == name && stamp.holds_in(plan_.folder);
  };
  if (std::error_code ignored;
      !fs::exists(fs::symlink_status(target, ignored)) || std::ranges::any_of(owned_, is_own)) {
    return;
  }
  if (!plan_.overwrite) {
    throw FileError(target,
                    "is there already, and not as this batch wrote it; move it away, or let "
                    "--overwrite replace it");
  }
  FileSet footage;
  for (const Take& take : plan_.takes) {
    add_inputs(take, footage);
  }
  for (const UnpairedFile& unpaired_file : plan_.unpaired) {
    footage.add(unpaired_file.file);
  }
  check_writable(target, IfExists::replace, footage);
}

void OwnedOutputs::publish(Record record, std::span<const SealedFile> files) const {
  record.outputs.clear();
  for (const SealedFile& file : files) {
    check(file.stamp.name);
    record.outputs.push_back(file.stamp);
  }
  record.earlier = owned_;
  write_record(record, record_file_);
  fdatasync(FileDescriptor(record_file_, O_RDONLY).number());
  for (const SealedFile& file : files) {
    fs::rename(file.folder / file.stamp.name, plan_.folder / file.stamp.name);
  }
  const auto is_replaced = [&](const Stamp& stamp) {
    return std::ranges::count(record.outputs, stamp.name, &Stamp::name) > 0;
  };
  if (std::erase_if(record.earlier, is_replaced) > 0) {
    write_record(record, record_file_);
  }
}

}  // namespace stereofuse
