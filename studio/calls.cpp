#include "studio/calls.hpp"

#include "pipeline/io/output/proxy_still.hpp"
#include "studio/previewer.hpp"
#include "video/input/source_files.hpp"

namespace stereofuse::studio {
namespace {

IfExists if_exists_in(const Json& request) {
  return request.value("overwrite", false) ? IfExists::replace : IfExists::refuse;
}

Path path_in(const Json& request) {
  return parse_path(request.at("path").get<std::string>());
}

bool holds_both_eyes(const Path& file) {
  try {
    return kind_of(file) != FileKind::raw && probe_views({.sources = {file}}).size() > 1;
  } catch (const Error&) {
    return false;  // The page that opens it will say why.
  }
}

/// Where a curve through these points takes evenly spaced levels.
Json trace_curve(const Json& request) {
  constexpr int steps = 128;
  const std::vector<KeyValue> list{{"curve", "r=" + request.at("points").get<std::string>()}};
  const ColourMap curve = chained(load_look(options_from<LookOptions>(list)));
  Json levels = Json::array();
  for (int step = 0; step <= steps; ++step) {
    levels.push_back(curve(Rgb::grey(static_cast<float>(step) / steps)).r);
  }
  return {{"levels", levels}};
}

class Desk {
 public:
  Desk(std::span<const Path> files, const Path& scratch, int threads)
      : files_(files.begin(), files.end()),
        threads_(threads),
        workspace_(files),
        analyses_(scratch, threads) {}

  std::string answer(const std::string& name, const Json& request) {
    using Call = Json (Desk::*)(const Json&);
    static const std::map<std::string, Call> calls{{"start", &Desk::start},
                                                   {"folder", &Desk::folder},
                                                   {"command", &Desk::command},
                                                   {"open-config", &Desk::read_settings},
                                                   {"save-config", &Desk::save_settings},
                                                   {"save-mask", &Desk::save_mask},
                                                   {"analyse", &Desk::analyse},
                                                   {"run", &Desk::run},
                                                   {"progress", &Desk::progress}};
    if (name == "preview") {
      return preview(request);
    }
    if (name != "curve" && !calls.contains(name)) {
      throw UsageError("there is no such call");
    }
    return json_text(name == "curve" ? trace_curve(request) : (this->*calls.at(name))(request)) +
           '\n';
  }

 private:
  Json start(const Json& /*request*/) {
    Json answer{{"folders", json_from(workspace_.folders())}, {"files", Json::array()}};
    for (const char* job : {"match", "grade", "develop", "calibrate", "fuse"}) {
      answer["fields"][job] = fields_of(job_named(job));
    }
    for (const Path& file : files_) {
      if (const FileKind kind = kind_of(file); kind != FileKind::folder) {
        answer["files"].push_back({{"path", file.string()}, {"kind", name_of(kind)}});
      }
    }
    answer["isPair"] = answer["files"].size() > 1 || (answer["files"].size() == 1 &&
                                                      holds_both_eyes(path_in(answer["files"][0])));
    return answer;
  }

  Json folder(const Json& request) { return workspace_.listing(path_in(request)); }

  Json command(const Json& request) {
    return {{"command", JobSettings(request, workspace_).command()}};
  }

  Json read_settings(const Json& request) {
    workspace_.check_inside(path_in(request));
    return open_config(path_in(request), request.at("jobs").get<std::vector<std::string>>());
  }

  /// Writes the file that `request` names, which must have this ending.
  Json save(const Json& request, const char* ending,
            const std::function<void(PendingFile&)>& write) {
    const Path path = path_in(request);
    if (extension_of(path) != ending) {
      throw FileError(path, fmt::format("its name must end in {}", ending));
    }
    workspace_.check_output(path, if_exists_in(request));
    PendingFile file(path, if_exists_in(request));
    write(file);
    file.commit();
    return Json::object();
  }

  Json save_settings(const Json& request) {
    const std::string text = JobSettings(request, workspace_).config();
    return save(request, ".toml", [&](PendingFile& file) { append_text(file, text); });
  }

  /// Each row is a text, with a 1 for each pixel that is ignored.
  Json save_mask(const Json& request) {
    const auto rows = request.at("rows").get<std::vector<std::string>>();
    if (rows.empty() || rows[0].empty() || std::ranges::any_of(rows, [&](const std::string& row) {
          return row.size() != rows[0].size();
        })) {
      throw UsageError("a mask's rows must have one length");
    }
    Proxy mask({static_cast<int>(rows[0].size()), static_cast<int>(rows.size())});
    std::ranges::transform(rows | std::views::join, mask.pixels().begin(),
                           [](char digit) { return Rgb::grey(digit == '1' ? 1 : 0); });
    return save(request, ".png", [&](PendingFile& file) { append_picture(file, mask); });
  }

  Json analyse(const Json& request) {
    JobSettings settings(request, workspace_);
    if (request.contains("versus")) {
      settings = settings.with("method", request["versus"].get<std::string>());
    }
    const std::shared_ptr<Task> task = analyses_.begin(settings, request.value("replaces", 0));
    Json status = task->status();
    status["result"] = task->id() == request.value("shown", 0) ? Json() : task->result();
    return status;
  }

  Json run(const Json& request) {
    const JobSettings settings(request, workspace_);
    for (const Path& output : settings.outputs()) {
      workspace_.check_output(output, if_exists_in(request));
    }
    std::vector<KeyValue> list = settings.list();
    if (if_exists_in(request) == IfExists::replace) {
      list.push_back({"overwrite", "true"});
    }
    const auto work = [&job = settings.job(), list](const JobControl& control) {
      Invocation invocation(job);
      invocation.give(list);
      return Json{{"summary", invocation.run(control).summary}};
    };
    const std::scoped_lock lock(runs_mutex_);
    return runs_.emplace_back(work, threads_).status();
  }

  /// A run is forgotten once it has been seen to end.
  Json progress(const Json& request) {
    const std::scoped_lock lock(runs_mutex_);
    const auto task = std::ranges::find(runs_, request.at("id").get<int>(), &Task::id);
    if (task == runs_.end()) {
      throw UsageError("there is no such run");
    }
    if (request.value("cancel", false)) {
      task->cancel();
    }
    Json status = task->status();
    if (status["state"] != "running") {
      status["result"] = task->result();
      runs_.erase(task);
    }
    return status;
  }

  std::string preview(Json request) {
    constexpr int max_area = 3840 * 2160;
    constexpr int max_side = 1024;
    PreviewRequest wanted{JobSettings(request, workspace_),
                          request.at("pictures").get<std::set<std::string>>(),
                          std::max(request.value("frame", 0), 0),
                          std::clamp(request.value("area", max_area), 64 * 64, max_area),
                          request.value("versus", "")};
    if (request.value("once", false)) {
      return Previewer(analyses_, threads_).draw(wanted).encoded(std::nullopt);
    }
    if (!request.contains("window")) {
      const std::scoped_lock lock(fitted_mutex_);
      return fitted_.draw(wanted).encoded(std::nullopt);
    }
    const auto along = [&](const char* axis) {
      return std::clamp(request["window"].at(axis).get<float>(), -1.F, 1.F);
    };
    const Preview::Window window{{along("x"), along("y")},
                                 std::clamp(request["window"].at("side").get<int>(), 2, max_side)};
    request.erase("window");
    wanted.max_area = Playhead::whole;
    const std::scoped_lock lock(whole_mutex_);
    return magnified_
        .get(json_text(request) + wanted.settings.fingerprint(),
             [&] { return whole_.draw(wanted); })
        .encoded(window);
  }

  std::vector<Path> files_;
  int threads_;
  Workspace workspace_;
  std::mutex runs_mutex_;
  std::list<Task> runs_;
  Analyses analyses_;
  std::mutex fitted_mutex_;
  Previewer fitted_{analyses_, threads_};
  /// The magnifier has its own, so that a picture at full size holds up no preview.
  std::mutex whole_mutex_;
  Previewer whole_{analyses_, threads_};
  Kept<Preview> magnified_;
};

/// Copying and printing JSON recurse.
bool refuse_deep_json(int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
  constexpr int max_depth = 8;
  if (depth > max_depth) {
    throw UsageError("a malformed request: it is nested too deeply");
  }
  return true;
}

}  // namespace

Calls make_calls(std::span<const Path> files, const Path& scratch, int threads) {
  return [desk = std::make_shared<Desk>(files, scratch, threads)](const std::string& name,
                                                                  const std::string& request) {
    try {
      return desk->answer(name, Json::parse(request, refuse_deep_json));
    } catch (const std::exception&) {
      return json_text({{"error", cause_of_failure()}}) + '\n';
    }
  };
}

}  // namespace stereofuse::studio
