#include "cli/batch/listed_take.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "batch/finding/find_takes.hpp"
#include "core/text/name_order.hpp"
#include "core/text/spelling.hpp"
#include "core/text/spreadsheet.hpp"
#include "core/view_clock.hpp"
#include "video/output/formats.hpp"

namespace stereofuse::cli {

namespace fs = std::filesystem;

std::optional<Field> field_named(std::string_view heading) {
  using enum Field::Kind;
  static const std::map<std::string, Field, std::less<>> fields{
      {"left", {source, 0}},   {"right", {source, 1}},    {"detail", {source, 0}},
      {"colour", {source, 1}}, {"file", {source, 0}},     {"input", {source, 0}},
      {"source", {source, 0}}, {"filename", {source, 0}}, {"format", {format}},
      {"take", {take}},        {"name", {name}},          {"takename", {name}},
      {"output", {output}}};
  std::string key = british(heading_key(heading));
  for (const std::string_view ending : {"filename", "file", "eye", "view", "path"}) {
    if (key.size() > ending.size() && key.ends_with(ending)) {
      key.resize(key.size() - ending.size());
    }
  }
  if (const std::optional<double> view = key.starts_with("view") && key.size() <= 6
                                             ? number_in(std::string_view(key).substr(4))
                                             : std::nullopt) {
    return Field{source, static_cast<int>(*view)};
  }
  const auto found = fields.find(key);
  return found == fields.end() ? std::nullopt : std::optional(found->second);
}

bool is_remark(std::string_view heading) {
  static const std::set<std::string> words{
      "note",  "comment", "remark",   "description", "scene", "shot",    "slate",
      "reel",  "card",    "camera",   "date",        "day",   "time",    "location",
      "place", "rating",  "status",   "title",       "tag",   "keyword", "id",
      "no",    "lens",    "duration", "size",        "rate",  "done",    "good"};
  const std::string key = heading_key(heading);
  return words.contains(key) ||
         (key.ends_with('s') && words.contains(key.substr(0, key.size() - 1)));
}

std::string parse_format(std::string_view text) {
  std::string extension = lower_case((text.starts_with('.') ? "" : ".") + std::string(text));
  if (extension.rfind('.') > 0 || !file_type_of("take" + extension)) {
    throw UsageError(fmt::format("expected one of {}, not '{}'", known_extensions(), text));
  }
  return extension;
}

ListedTake::ListedTake(const fs::path& manifest, const JobFlags& job, std::string location)
    : folder_(manifest.parent_path()), job_(job), location_(std::move(location)) {}

fs::path ListedTake::located(std::string name) const {
  std::error_code ignored;
  if (fs::exists(folder_ / name, ignored)) {
    return folder_ / name;
  }
  std::ranges::replace(name, '\\', '/');
  std::string chapters;
  for (const std::string_view chapter : split(name, '+')) {
    if (chapter.empty() || !fs::exists(folder_ / chapter, ignored)) {
      return folder_ / name;
    }
    chapters += (chapters.empty() ? "" : "+") + (folder_ / chapter).native();
  }
  return chapters;
}

void ListedTake::set(Field field, const std::string& value) {
  if (field.kind == Field::Kind::source) {
    if (sources_.size() == max_views) {
      throw UsageError(fmt::format("{}: a take has at most {} views", location_, max_views));
    }
    if (!sources_.emplace(field.view, located(value)).second) {
      throw UsageError(fmt::format("{}: there are two files for view {}", location_, field.view));
    }
  } else if (field.kind != Field::Kind::format) {
    names_[field.kind] = value;
  } else {
    try {
      format_ = parse_format(value);
    } catch (const UsageError& error) {
      throw UsageError(fmt::format("{}: format: {}", location_, error.what()));
    }
  }
}

void ListedTake::add(const Flag& flag, const std::string& value) {
  TakeOption option = option_for(flag, value);
  job_.check(option, fmt::format("{}: {}", location_, flag.name));
  if (option.role == Flag::Role::input_file) {
    option.value = located(value);
  }
  options_.push_back(std::move(option));
}

Take ListedTake::take() const {
  std::vector<fs::path> sources(sources_.size());
  std::ranges::transform(sources_, sources.begin(), [](const auto& view) { return view.second; });
  Take take = take_of(std::move(sources));
  take.options = options_;
  take.format = format_;
  if (!names_.empty()) {
    take.name = names_.rbegin()->second;
    take.named_at = location_;
    if (const fs::path name = take.name; file_type_of(name)) {
      take.format = format_.empty() ? parse_format(name.extension().native()) : format_;
      take.name.resize(take.name.size() - name.extension().native().size());
    }
  }
  return take;
}

}  // namespace stereofuse::cli
