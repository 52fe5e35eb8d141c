#include "batch/state/record.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "core/error.hpp"
#include "core/files/pending_file.hpp"
#include "core/files/text_file.hpp"
#include "pipeline/io/output/file_contents.hpp"

namespace stereofuse {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Stamp, name, bytes, modified, crc)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Fingerprint, place, footage, recipe)

namespace {

namespace fs = std::filesystem;
using nlohmann::json;

constexpr int version = 1;
constexpr std::size_t max_record_bytes = 256 << 20;
constexpr std::array state_names{"pending", "done", "defects", "failed"};

TakeState state_named(const std::string& name) {
  const auto* const found = std::ranges::find(state_names, name);
  return found == state_names.end() ? TakeState::pending
                                    : static_cast<TakeState>(found - state_names.begin());
}

}  // namespace

const char* name_of(TakeState state) {
  return state_names.at(static_cast<std::size_t>(state));
}

std::optional<Record> read_record(const fs::path& file) {
  if (std::error_code ignored; !fs::exists(file, ignored)) {
    return std::nullopt;
  }
  try {
    const json stored = json::parse(read_file_bytes(file, max_record_bytes));
    if (stored.at("version") > version) {
      throw FileError(file, "a later version of stereofuse wrote this; use that one");
    }
    return Record{.fingerprint = stored.at("fingerprint"),
                  .state = state_named(stored.at("state")),
                  .error = stored.at("error"),
                  .warnings = stored.at("warnings"),
                  .seconds = stored.at("seconds"),
                  .result = stored.at("result"),
                  .outputs = stored.at("outputs"),
                  .earlier = stored.at("earlier")};
  } catch (const json::exception&) {
    return std::nullopt;
  }
}

void write_record(const Record& record, const fs::path& file) {
  const json stored{{"version", version},
                    {"fingerprint", record.fingerprint},
                    {"state", name_of(record.state)},
                    {"error", record.error},
                    {"warnings", record.warnings},
                    {"seconds", record.seconds},
                    {"result", record.result},
                    {"outputs", record.outputs},
                    {"earlier", record.earlier}};
  write_whole_file(file, stored.dump(1, ' ', false, json::error_handler_t::replace) + '\n');
}

void write_whole_file(const fs::path& file, std::string_view bytes) {
  fs::create_directories(file.parent_path());
  PendingFile pending(file, IfExists::replace);
  append_text(pending, bytes);
  pending.commit();
}

}  // namespace stereofuse
