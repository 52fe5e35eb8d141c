#include "cli/program.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <new>

#include "batch/running/child_process.hpp"
#include "cli/commands/command.hpp"
#include "cli/commands/command_lookup.hpp"
#include "cli/manual/help.hpp"
#include "cli/outcome.hpp"
#include "cli/parse/arguments.hpp"
#include "cli/parse/config_file.hpp"
#include "cli/terminal/console.hpp"
#include "cli/terminal/signal_handler.hpp"
#include "cli/version.hpp"
#include "core/files/file_descriptor.hpp"

namespace stereofuse::cli {
namespace {

void print_answer(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) == EOF || std::fflush(stdout) == EOF) {
    throw write_error("standard output", errno);
  }
}

/// Applies what `file` sets and `given` does not, and adds that to `given`.
void apply_config(const Flags& flags, const std::filesystem::path& file, Settings& given) {
  Settings configured = read_config(flags, file);
  std::erase_if(configured, [&](const auto& setting) { return given.contains(setting.first); });
  apply_settings(flags, configured);
  given.merge(configured);
}

void check_required(const CommandEntry& entry, const Flags& flags, const Settings& given) {
  for (const Flag& flag : flags.all()) {
    const auto found = given.find(flag.name);
    if (flag.is_required && (found == given.end() || found->second.values.empty())) {
      throw UsageError(
          fmt::format("{0} needs {1}; see 'stereofuse {0} --help'", entry.name, flag.label()));
    }
  }
}

RunRecord record_of(const CommandEntry& entry, std::span<const std::string> words,
                    const Flags& flags, const Settings& given) {
  RunRecord run{.command = {"stereofuse"}};
  for (const std::string_view word : split(entry.name, ' ')) {
    run.command.emplace_back(word);
  }
  run.command.insert(run.command.end(), words.begin(), words.end());
  for (const Flag& flag : flags.all()) {
    if (const auto found = given.find(flag.name); found != given.end()) {
      for (const std::string& value : found->second.values) {
        run.settings.push_back({flag.label(), value});
      }
    }
  }
  return run;
}

/// What each flag holds, given or not, as a config would say it.
Json settings_of(std::span<const Flag> flags) {
  Json settings = Json::object();
  for (const Flag& flag : flags) {
    if (const std::vector<std::string> held = flag.read(); !held.empty() && !flag.is_hidden) {
      settings[flag.name] = flag.takes_many() ? Json(held) : Json(held[0]);
    }
  }
  return settings;
}

void fail(const std::string& cause) {
  const std::string line = with_flags(cause);
  print_error(line);
  tell_parent_of_failure(line);
}

Outcome run_watched(Command& command, const CommonOptions& common, const SignalHandler& signals) {
  Console console(common.quiet);
  const JobControl control{
      .threads = common.threads,
      .on_message = [&](const Message& message) { console.show(message); },
      .on_progress = [&](const Progress& progress) { console.show(progress); },
      .stop_requested = [&] { return signals.stop_requested(); },
  };
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism,
                                  control.thread_count());
  return command.run(common, control);
}

ExitCode run_command(const CommandEntry& entry, std::span<const std::string> words,
                     const SignalHandler& signals) {
  const std::unique_ptr<Command> command = entry.make();
  CommonOptions common;
  Flags flags;
  command->declare(flags);
  const std::size_t own_count = flags.all().size();
  declare_flags(flags, common);

  Settings given = read_arguments(flags, words);
  apply_settings(flags, given);
  if (common.help || common.help_all) {
    print_answer(command_help(entry, flags, common.help_all));
    return ExitCode::done;
  }
  if (!common.config.empty()) {
    apply_config(flags, common.config, given);
  }
  apply_steps(flags, given);
  check_required(entry, flags, given);
  common.run = record_of(entry, words, flags, given);

  const Json settings = settings_of(std::span(flags.all()).first(own_count));
  Outcome outcome = run_watched(*command, common, signals);
  outcome.json["settings"] = settings;
  // A file's name need not be UTF-8, but JSON must be.
  print_answer(common.json ? outcome.json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'
                           : outcome.answer);
  if (!common.quiet) {
    std::fputs(outcome.summary.c_str(), stderr);
  }
  return outcome.exit_code;
}

bool asks_for_help(const std::string& word) {
  return word == "help" || word == "--help" || word == "-h";
}

ExitCode dispatch(std::span<const std::string> words, const SignalHandler& signals) {
  if (!words.empty() && words.front() == "--version") {
    print_answer(version_text());
    return ExitCode::done;
  }
  // The word may come before a command's name, or after that of its family.
  std::vector<std::string> rest(words.begin(), words.end());
  const std::size_t place = !rest.empty() && !family_members(rest.front()).empty() ? 1 : 0;
  const bool help = place < rest.size() && asks_for_help(rest[place]);
  if (help) {
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(place));
  }
  if (rest.empty() || (rest.size() == 1 && !family_members(rest.front()).empty())) {
    const std::string page = rest.empty() ? program_help() : family_help(rest.front());
    if (!help) {
      std::fputs(page.c_str(), stderr);
      return ExitCode::wrong_usage;
    }
    print_answer(page);
    return ExitCode::done;
  }
  const auto [entry, arguments] = find_command(rest);
  return help ? run_command(*entry, std::array{std::string("--help")}, signals)
              : run_command(*entry, arguments, signals);
}

}  // namespace

int run_program(std::span<const std::string> words) {
  const SignalHandler signals;
  try {
    return static_cast<int>(dispatch(words, signals));
  } catch (const UsageError& error) {
    fail(error.what());
    return static_cast<int>(ExitCode::wrong_usage);
  } catch (const std::bad_alloc&) {
    fail("out of memory");
  } catch (const Error& error) {
    fail(error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    fail(error.path1().string() + ": " + error.code().message());
  } catch (const std::exception& error) {
    fail(std::string("a fault in stereofuse itself, which is worth reporting: ") + error.what());
  }
  // Ctrl-C also ends the reader of a pipe, so the job may fail before it sees the request to stop.
  return signals.stop_requested() ? signals.exit_code() : static_cast<int>(ExitCode::failed);
}

}  // namespace stereofuse::cli
