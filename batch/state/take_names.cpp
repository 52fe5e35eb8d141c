#include "batch/state/take_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>

#include "core/error.hpp"
#include "core/text/name_order.hpp"
#include "core/text/printable_text.hpp"
#include "pipeline/io/output/output_files.hpp"

namespace stereofuse {
namespace {

/// Leaves room for a number and the longest ending within a file system's 255 bytes.
constexpr std::size_t longest_name = 180;

/// Without what a drive for a TV refuses, and without the % of a frame's number.
std::string storable(std::string_view wish) {
  std::string name = printable_text(wish);
  if (name.size() > longest_name) {
    std::size_t end = longest_name;
    while ((name[end] & 0xC0) == 0x80) {
      --end;
    }
    name.resize(end);
  }
  std::ranges::replace_if(
      name,
      [](char c) { return std::string_view("/\\:*?\"<>|%\t\n").find(c) != std::string::npos; },
      '_');
  name.erase(0, name.find_first_not_of(". "));
  return name.empty() ? "take" : name;
}

/// The names of a take's videos or stills, without their extension.
std::vector<std::string> stems_of(const Take& take, const std::string& name) {
  if (value_of("layout", take.options) != "separate") {
    return {name};
  }
  const int views = std::max(2, static_cast<int>(take.sources.size()));
  std::vector<std::string> stems(views);
  for (int view = 0; view < views; ++view) {
    stems[view] = name + '-' + view_label(view, views);
  }
  return stems;
}

class NameGiver {
 public:
  explicit NameGiver(std::span<PlannedTake> takes) {
    for (PlannedTake& take : takes) {
      unnamed_.push_back(&take);
    }
  }

  /// Offers each take that has no name yet to `give`, which says whether it gave one.
  void pass(const std::function<bool(PlannedTake&)>& give) {
    std::erase_if(unnamed_, [&](PlannedTake* take) { return give(*take); });
  }

  bool give(PlannedTake& take, const std::string& name) {
    std::vector<std::string> claims = stems_of(take, name);
    claims.push_back(name);
    if (std::ranges::any_of(claims,
                            [&](const auto& claim) { return holder_of(claim).has_value(); })) {
      return false;
    }
    for (const std::string& claim : claims) {
      holders_[lower_case(claim)] = take.named_at;
    }
    take.name = name;
    return true;
  }

  void reserve(const std::string& name) { holders_.emplace(lower_case(name), ""); }

  [[nodiscard]] std::optional<std::string> holder_of(const std::string& name) const {
    const auto found = holders_.find(lower_case(name));
    return found == holders_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  std::vector<PlannedTake*> unnamed_;
  std::map<std::string, std::string> holders_{{"index", ""}, {"batch", ""}};
};

void give_chosen_names(NameGiver& giver) {
  giver.pass([&](PlannedTake& take) {
    if (take.named_at.empty()) {
      return false;
    }
    if (const std::string name = storable(take.name); !giver.give(take, name)) {
      const std::string holder = giver.holder_of(name).value_or("");
      throw UsageError(fmt::format("{}: the name '{}' is taken{}", take.named_at, name,
                                   holder.empty() ? "" : ", by " + holder));
    }
    return true;
  });
}

void give_earlier_names(NameGiver& giver, const std::map<std::string, Record>& earlier,
                        std::string (*key_of)(const Fingerprint&)) {
  std::multimap<std::string, std::string> names;
  for (const auto& [name, record] : earlier) {
    names.emplace(key_of(record.fingerprint), name);
  }
  giver.pass([&](PlannedTake& take) {
    const auto [first, last] = names.equal_range(key_of(take.fingerprint));
    return std::any_of(first, last,
                       [&](const auto& entry) { return giver.give(take, entry.second); });
  });
}

}  // namespace

void name_takes(std::span<PlannedTake> takes, const std::map<std::string, Record>& earlier) {
  NameGiver giver(takes);
  give_chosen_names(giver);
  give_earlier_names(giver, earlier, [](const Fingerprint& f) { return f.place + f.recipe; });
  give_earlier_names(giver, earlier, [](const Fingerprint& f) { return f.place; });
  give_earlier_names(giver, earlier, [](const Fingerprint& f) { return f.footage; });
  for (const auto& [name, record] : earlier) {
    giver.reserve(name);
  }
  giver.pass([&](PlannedTake& take) { return giver.give(take, storable(take.name)); });
  std::map<std::string, int> counts;
  giver.pass([&](PlannedTake& take) {
    const std::string wish = storable(take.name);
    while (!giver.give(take, fmt::format("{}_{}", wish, 2 + counts[wish]++))) {
    }
    return true;
  });
}

std::string output_name(const Take& take, const TakeOption& option) {
  return take.name + '.' + storable(std::filesystem::path(option.value).filename().native());
}

std::string report_name(const Take& take) {
  const std::optional<std::string> given = value_of("report", take.options);
  return given ? output_name(take, {.value = *given}) : "";
}

std::vector<std::string> expected_outputs(const Take& take) {
  std::vector<std::string> names;
  if (!take.format.empty() && value_of("solve-only", take.options) != "true") {
    for (const std::string& stem : stems_of(take, take.name)) {
      names.push_back(stem + take.format);
    }
  }
  for (const TakeOption& option : take.options) {
    if (option.role == Flag::Role::output_file) {
      names.push_back(output_name(take, option));
    }
  }
  return names;
}

}  // namespace stereofuse
