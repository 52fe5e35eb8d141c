#include <limits>

#include "batch/batch.hpp"
#include "cli/batch/batch_summary.hpp"
#include "cli/batch/job_flags.hpp"
#include "cli/batch/listed_take.hpp"
#include "cli/batch/manifest.hpp"
#include "cli/command.hpp"
#include "video/output/formats.hpp"

namespace stereofuse::cli {
namespace {

namespace fs = std::filesystem;

class BatchCommand final : public Command {
 public:
  void declare(Flags& flags) override {
    flags
        .operands("inputs", "DIR", inputs_,
                  "A folder or file of footage, the left camera's first; or a manifest, .csv or "
                  ".toml")
        .required = false;
    Flag& output = flags.path("output", options_.folder, "The folder for all that is made");
    output.letter = 'o';
    output.value_name = "OUTDIR";
    using enum BatchJob;
    flags.choice<BatchJob>(
        "job", options_.job,
        {{"match", match},
         {"fuse", fuse},
         {"develop", develop},
         {"grade", grade},
         {"check", check}},
        "What to do with each take; that command's own flags may follow (default: match)");
    flags
        .value(
            "format", "EXTENSION", [this](const std::string& text) { set_format(text); },
            "For videos (default: mkv), or for stills (default: png, and tif from develop)")
        .kind = Flag::Kind::repeated;
    flags.toggle("dry-run", options_.dry_run, "Print the plan, and write nothing");
    flags.integer("jobs", options_.jobs, {0, 100'000},
                  "How many run at once (default: 0, as many as suit the machine)");
    flags.number("segment", "SECONDS", options_.segment_seconds, {0, 1e6},
                 "Make longer videos of match in parts, which a later run keeps (default: 0 for "
                 "none; 300 with --slurm)");
    flags.toggle("no-reports", skips_reports_, "Write no report for each take");
    declare_cluster_flags(flags);
    declare_job_flags(flags, options_.options);
  }

  Outcome run(const CommonOptions& common, const JobControl& control) override {
    if (slurm_task_) {
      run_slurm_job(options_.folder, *slurm_task_, control);
      return {};
    }
    if (asks_status_ || cancels_) {
      const fs::path folder = folder_in_question();
      Outcome outcome =
          summarise(cancels_ ? cancel_batch(folder, control) : batch_status(folder, control));
      outcome.exit_code = cancels_ ? ExitCode::done : outcome.exit_code;
      return outcome;
    }
    settle_options(common, control);
    const BatchResult result = batch(options_, control);
    return options_.dry_run ? summarise_plan(result) : summarise(result);
  }

 private:
  void declare_cluster_flags(Flags& flags) {
    flags.toggle("slurm", uses_slurm_, "Submit the work to Slurm, on a shared file system");
    flags.value(
        "partition", "NAME",
        [this](const std::string& text) {
          slurm_.sbatch_arguments.push_back("--partition=" + text);
        },
        "Slurm's partition");
    flags
        .value(
            "sbatch", "--OPTION=VALUE", [this](const std::string& text) { add_for_sbatch(text); },
            "Any other option for each job, as in --sbatch=--mem=4G; may repeat")
        .kind = Flag::Kind::repeated;
    flags.toggle("wait", slurm_.waits, "With --slurm: return only when the jobs have ended");
    flags.toggle("status", asks_status_, "Say how far the batch in OUTDIR has come");
    flags.toggle("cancel", cancels_, "End the jobs that Slurm has for OUTDIR");
    flags.integer("slurm-task", slurm_task_, {0, std::numeric_limits<int>::max()}, "").hidden =
        true;
  }

  void set_format(const std::string& text) {
    const std::string format = parse_format(text);
    const bool for_stills = is_still(file_type_of("take" + format).value_or(FileType::matroska));
    (for_stills ? options_.still_format : options_.video_format) = format;
  }

  void add_for_sbatch(const std::string& text) {
    // sbatch would take any other word for the script to run.
    if (!text.starts_with('-')) {
      throw UsageError("expected one of sbatch's options with its value, such as --time=2:00:00");
    }
    slurm_.sbatch_arguments.push_back(text);
  }

  [[nodiscard]] fs::path folder_in_question() const {
    if (options_.folder.empty() && inputs_.size() != 1) {
      throw UsageError("--status and --cancel need the batch's folder: -o OUTDIR");
    }
    return options_.folder.empty() ? inputs_.front() : options_.folder;
  }

  void settle_options(const CommonOptions& common, const JobControl& control) {
    if (inputs_.empty() || options_.folder.empty()) {
      throw UsageError("batch needs DIR and --output; see 'stereofuse batch --help'");
    }
    if (!uses_slurm_ && (slurm_.waits || !slurm_.sbatch_arguments.empty())) {
      throw UsageError("--partition, --sbatch and --wait need --slurm");
    }
    const JobFlags job(options_.job);
    for (const TakeOption& option : options_.options) {
      job.check(option, "--" + option.name);
    }
    for (const fs::path& input : inputs_) {
      if (is_manifest(input)) {
        std::ranges::move(read_manifest(input, job, control), std::back_inserter(options_.listed));
      } else {
        options_.roots.push_back(input);
      }
    }
    if (uses_slurm_) {
      if (common.threads > 0) {
        slurm_.sbatch_arguments.insert(slurm_.sbatch_arguments.begin(),
                                       "--cpus-per-task=" + std::to_string(common.threads));
      }
      options_.slurm = slurm_;
    }
    options_.program = fs::read_symlink("/proc/self/exe");
    options_.overwrite = common.overwrite;
    options_.reports = !skips_reports_;
  }

  BatchOptions options_;
  std::vector<fs::path> inputs_;
  SlurmOptions slurm_;
  std::optional<int> slurm_task_;
  bool skips_reports_ = false;
  bool uses_slurm_ = false;
  bool asks_status_ = false;
  bool cancels_ = false;
};

}  // namespace

std::unique_ptr<Command> make_batch_command() {
  return std::make_unique<BatchCommand>();
}

}  // namespace stereofuse::cli
