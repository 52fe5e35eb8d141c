#include "pipeline/io/output/output_files.hpp"

#include <fmt/format.h>

namespace stereofuse {

std::string view_label(int view, int view_count) {
  if (view_count == 2) {
    return view == 0 ? "left" : "right";
  }
  return std::to_string(view);
}

std::vector<std::filesystem::path> output_names(const std::filesystem::path& given, Layout layout,
                                                int view_count) {
  if (layout != Layout::separate) {
    return {given};
  }
  std::vector<std::filesystem::path> names(view_count, given);
  for (int view = 0; view < view_count; ++view) {
    names[view].replace_filename(fmt::format("{}-{}{}", given.stem().string(),
                                             view_label(view, view_count),
                                             given.extension().string()));
  }
  return names;
}

OutputFiles::OutputFiles(const OutputOptions& options, std::span<const View> views)
    : if_exists_(options.overwrite ? IfExists::replace : IfExists::refuse) {
  for (const View& view : views) {
    for (const std::filesystem::path& file : view.files) {
      inputs_.add(file);
    }
  }
}

void OutputFiles::check(const std::filesystem::path& name) const {
  check_writable(name, if_exists_, inputs_);
}

PendingFile& OutputFiles::create(const std::filesystem::path& name) {
  check(name);
  std::error_code unreachable;
  const std::scoped_lock lock(mutex_);
  if (!taken_.insert(weakly_canonical(absolute(name), unreachable)).second) {
    throw UsageError(name.string() + " is named for two outputs; each needs a name of its own");
  }
  return files_.emplace_back(name, if_exists_);
}

void OutputFiles::commit() {
  for (PendingFile& file : files_) {
    file.commit();
  }
}

}  // namespace stereofuse
