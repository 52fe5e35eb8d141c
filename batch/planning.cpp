#include "batch/planning.hpp"

#include <oneapi/tbb/parallel_for_each.h>

#include <cmath>
#include <limits>

#include "batch/finding/find_takes.hpp"
#include "batch/job_flags.hpp"
#include "batch/state/batch_folder.hpp"
#include "batch/state/take_names.hpp"
#include "core/files/file_set.hpp"
#include "core/text/spreadsheet.hpp"
#include "video/output/formats.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;
using Records = std::map<std::string, Record>;

/// Long enough that starting a job costs little, and short enough to lose without regret.
constexpr double cluster_segment_seconds = 300;

Shoot find_shoot(const BatchOptions& options, const Records& earlier, const JobControl& control) {
  FileSet outputs;
  outputs.add(options.folder);
  for (const auto& [name, record] : earlier) {
    for (const auto* stamps : {&record.outputs, &record.earlier}) {
      for (const Stamp& stamp : *stamps) {
        outputs.add(options.folder / stamp.name);
      }
    }
  }
  const auto given = [&](std::string_view name) { return value_of(name, options.options); };
  TakeSearch search{.roots = options.roots,
                    .job = options.job,
                    .every_file_is_a_take = packs_both_eyes(options.options) || given("cfa"),
                    .joins_chapters = given("chapters") != "off",
                    .trusts_names = options.trusts_names,
                    .looks_may_differ = options.job == BatchJob::fuse || given("flip"),
                    .is_excluded = [&](const fs::path& file) { return outputs.contains(file); }};
  search.sync_range = number_in(given("sync-range").value_or("")).value_or(search.sync_range);
  Shoot shoot = find_takes(search, control);
  shoot.takes.insert(shoot.takes.begin(), options.listed.begin(), options.listed.end());
  if (shoot.takes.empty() && shoot.unpaired.empty()) {
    throw FileError(options.roots.at(0),
                    fmt::format("holds no footage for {}{}", name_of(options.job),
                                shoot.skipped.empty() ? ""
                                                      : fmt::format("; {} is passed over, as {}",
                                                                    shoot.skipped[0].file.string(),
                                                                    shoot.skipped[0].reason)));
  }
  if (shoot.takes.size() > max_takes) {
    throw UsageError(fmt::format("there are {} takes, and a batch has at most {}",
                                 shoot.takes.size(), max_takes));
  }
  return shoot;
}

std::string format_for(const Take& take, const BatchOptions& options) {
  if (options.job == BatchJob::check) {
    return "";
  }
  if (!take.format.empty()) {
    return take.format;
  }
  if (!take.is_still && options.job != BatchJob::develop) {
    return options.video_format;
  }
  if (!options.still_format.empty()) {
    return options.still_format;
  }
  return options.job == BatchJob::develop ? ".tif" : ".png";
}

std::vector<TakeOption> options_for(const Take& take, const BatchOptions& options,
                                    bool has_videos) {
  std::vector<TakeOption> all = options.options;
  std::erase_if(all, [&](const TakeOption& option) {
    const bool is_for_videos =
        has_videos && (option.name == "codec" || option.name == "preset" || option.name == "crf");
    return value_of(option.name, take.options) || (take.is_still && is_for_videos);
  });
  all.insert(all.end(), take.options.begin(), take.options.end());
  if (options.reports && can_be_judged(options.job, all) && !value_of("report", all)) {
    all.push_back({"report", options.job == BatchJob::check ? "check.html" : "html",
                   Flag::Role::output_file});
  }
  return all;
}

bool was_done(const Plan& plan, const PlannedTake& take, const Records& earlier) {
  const auto found = earlier.find(take.name);
  return found != earlier.end() && found->second.has_succeeded() &&
         is_current(found->second, plan, take);
}

int count_segments(const Plan& plan, const Take& take) {
  const std::optional<FileType> type = file_type_of(take.name + take.format);
  if (plan.segment_seconds == 0 || plan.job != BatchJob::match || take.is_still || !type ||
      !is_container(*type) || value_of("solve", take.options) ||
      value_of("solve-only", take.options) == "true") {
    return 1;
  }
  double seconds = std::numeric_limits<double>::max();
  for (const fs::path& source : take.sources) {
    const std::vector<View> views = views_in({.source = source, .files = take.files});
    seconds = std::min(seconds, views.empty() ? 0 : views[0].info.duration.value_or(0));
  }
  return static_cast<int>(std::clamp(std::ceil(seconds / plan.segment_seconds), 1.0, 1e5));
}

void add_steps(Plan& plan, std::size_t index) {
  const int segments = plan.takes[index].segments;
  if (segments == 1) {
    plan.steps.push_back({index, Stage::whole});
    return;
  }
  for (int segment = -1; segment < segments; ++segment) {
    const Step step = segment < 0 ? Step{index, Stage::solve} : Step{index, Stage::render, segment};
    if (!is_done(plan, step)) {
      plan.steps.push_back(step);
    }
  }
  plan.steps.push_back({index, Stage::join});
}

}  // namespace

Plan make_plan(const BatchOptions& options, const JobControl& control) {
  const Records earlier = read_records(options.folder, options.job);
  Shoot shoot = find_shoot(options, earlier, control);
  Plan plan{.job = options.job,
            .program = options.program,
            .working_folder = fs::current_path(),
            .folder = options.folder,
            .overwrite = options.overwrite,
            // As version 1 had it, since it names the folders of work.
            .segment_seconds = static_cast<float>(
                options.segment_seconds.value_or(options.slurm ? cluster_segment_seconds : 0)),
            .unpaired = std::move(shoot.unpaired),
            .skipped = std::move(shoot.skipped)};
  const bool has_videos = !std::ranges::all_of(shoot.takes, &Take::is_still);
  for (Take& take : shoot.takes) {
    if (take.name.empty()) {  // As for left.mp4 and right.mp4.
      take.name = fs::absolute(take.files.at(0)).lexically_normal().parent_path().filename();
    }
    take.format = format_for(take, options);
    take.options = options_for(take, options, has_videos);
    plan.takes.push_back({std::move(take)});
  }
  tbb::parallel_for_each(plan.takes, [&](PlannedTake& take) {
    control.throw_if_stopped();
    if (options.adds_name_flags) {
      take.format.insert(0, JobFlags(options.job).name_flag_of(take));
    }
    take.fingerprint = fingerprint_of(take);
  });
  name_takes(plan.takes, earlier, options.overwrite, control);
  tbb::parallel_for_each(plan.takes, [&](PlannedTake& take) {
    control.throw_if_stopped();
    take.was_done = was_done(plan, take, earlier);
    take.segments = take.was_done ? 1 : count_segments(plan, take);
  });
  for (std::size_t index = 0; index < plan.takes.size(); ++index) {
    if (!plan.takes[index].was_done) {
      add_steps(plan, index);
    }
    if (plan.steps.size() > max_steps) {
      throw UsageError(
          fmt::format("a batch has at most {} steps; give a longer `segment`", max_steps));
    }
  }
  return plan;
}

}  // namespace stereofuse
