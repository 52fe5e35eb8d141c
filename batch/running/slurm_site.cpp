#include "batch/running/slurm_site.hpp"

#include <cstdlib>

#include "batch/running/slurm.hpp"
#include "core/text/spreadsheet.hpp"

namespace stereofuse {
namespace {

/// The value of the last of `options`' arguments that starts with one of `forms`, or else of the
/// first of `variables` that is set.
std::optional<std::string> asked(const SlurmOptions& options,
                                 std::initializer_list<std::string_view> forms,
                                 std::initializer_list<const char*> variables) {
  std::optional<std::string> found;
  for (const char* name : variables) {
    if (const char* value = std::getenv(name); !found && value != nullptr && *value != '\0') {
      found = value;
    }
  }
  for (const std::string_view word : options.sbatch_arguments) {
    for (const std::string_view form : forms) {
      if (word.starts_with(form)) {
        found = trimmed(word.substr(form.size()));
      }
    }
  }
  return found;
}

std::string answer_if_any(std::vector<std::string> command, const SlurmSite& site,
                          const JobControl& control) {
  if (!site.clusters.empty()) {
    command.insert(command.begin() + 1, "--clusters=" + site.clusters);
  }
  try {
    return ask_slurm(command, control);
  } catch (const Error&) {
    control.throw_if_stopped();
    return "";
  }
}

int count_in(std::string_view text, int otherwise) {
  return static_cast<int>(
      std::clamp<double>(number_in(trimmed(text)).value_or(otherwise), 0, max_steps));
}

/// From [[DAYS-]HOURS:]MINUTES:SECONDS; nothing for "infinite".
std::optional<int> minutes_in(std::string_view limit) {
  const std::vector<std::string_view> halves = split(limit, '-');
  const std::vector<std::string_view> parts = split(halves.back(), ':');
  if (parts.size() < 2) {
    return std::nullopt;
  }
  const int days = halves.size() > 1 ? count_in(halves[0], 0) : 0;
  return 60 * (24 * days + (parts.size() > 2 ? count_in(parts[0], 0) : 0)) +
         count_in(parts[parts.size() - 2], 0);
}

}  // namespace

SlurmSite survey_site(const SlurmOptions& options, const JobControl& control) {
  SlurmSite site{
      .clusters =
          asked(options, {"--clusters=", "--cluster=", "-M"}, {"SBATCH_CLUSTERS", "SLURM_CLUSTERS"})
              .value_or(""),
      .cores =
          std::max(1, count_in(asked(options, {"--cpus-per-task=", "-c"}, {}).value_or(""), 1)),
      .has_memory = asked(options, {"--mem=", "--mem-per-"},
                          {"SBATCH_MEM_PER_NODE", "SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_GPU"})
                        .has_value(),
      .has_time = asked(options, {"--time=", "-t"}, {"SBATCH_TIMELIMIT"}).has_value(),
      .max_tasks = options.max_tasks > 0 ? options.max_tasks : 2 * max_steps};

  const std::string configuration = answer_if_any({"scontrol", "show", "config"}, site, control);
  for (const std::string_view line : split(configuration, '\n')) {
    const std::vector<std::string_view> sides = split(line, '=');
    if (trimmed(sides[0]) == "MaxArraySize") {
      site.max_array = count_in(sides.back(), site.max_array);
    } else if (trimmed(sides[0]) == "MaxJobCount") {
      // All users share that count, and past it sbatch waits in silence.
      site.max_tasks = std::clamp(count_in(sides.back(), max_steps) / 2, 1, site.max_tasks);
    }
  }

  // A job that asks for more than its partition's time is taken, and then waits for ever.
  const std::string wanted =
      asked(options, {"--partition=", "-p"}, {"SBATCH_PARTITION"}).value_or("");
  const std::string partitions =
      answer_if_any({"sinfo", "--all", "--noheader", "--format=%P %l"}, site, control);
  for (const std::string_view line : split(partitions, '\n')) {
    const std::vector<std::string_view> words = split(trimmed(line), ' ');
    const bool is_used = wanted.empty()
                             ? words[0].ends_with('*')
                             : std::ranges::count(split(wanted, ','), split(words[0], '*')[0]) > 0;
    if (const std::optional<int> minutes = minutes_in(words.back()); is_used && minutes) {
      site.max_minutes = std::min(*minutes, site.max_minutes.value_or(*minutes));
    }
  }
  return site;
}

}  // namespace stereofuse
