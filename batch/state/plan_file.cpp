#include "batch/state/plan_file.hpp"

#include <charconv>

#include "batch/state/batch_folder.hpp"
#include "batch/state/stored_json.hpp"
#include "core/files/byte_coding.hpp"
#include "core/files/text_file.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view plan_heading = "stereofuse batch plan ";

void percent_encode(std::string& text) {
  std::string coded;
  for (const unsigned char byte : text) {
    coded += byte == '%' || byte > '~' ? fmt::format("%{:02X}", byte)
                                       : std::string(1, static_cast<char>(byte));
  }
  text = coded;
}

void percent_decode(std::string& coded) {
  std::string text;
  for (std::size_t at = 0; at < coded.size(); ++at) {
    auto byte = static_cast<unsigned char>(coded[at]);
    if (byte == '%' && at + 2 < coded.size()) {
      std::from_chars(&coded[at + 1], &coded[at + 3], byte, 16);
      at += 2;
    }
    text += static_cast<char>(byte);
  }
  coded = text;
}

void change_texts(Json& json, void (*change)(std::string&)) {
  if (json.is_string()) {
    change(json.get_ref<std::string&>());
  } else if (json.is_structured()) {
    std::ranges::for_each(json, [&](Json& inner) { change_texts(inner, change); });
  }
}

void read_version_1(ByteReader bytes, Plan& plan) {
  const auto number = [&]<typename Number>(Number& value, Number last) {
    value = static_cast<Number>(bytes.integer(0, static_cast<std::int64_t>(last)));
  };
  const auto texts = [&](auto&... values) { ((values = bytes.text()), ...); };
  auto list = [&, room = std::int64_t{max_state_values / 4}](auto& items,
                                                             const auto& read) mutable {
    items.resize(bytes.integer(0, room));
    room -= std::ssize(items);
    std::ranges::for_each(items, read);
  };
  number(plan.job, BatchJob::check);
  texts(plan.program, plan.working_folder);
  number(plan.overwrite, true);
  plan.segment_seconds = bytes.real(0, 1e9F);
  plan.takes.resize(bytes.integer(0, max_takes));
  for (PlannedTake& take : plan.takes) {
    texts(take.name);
    list(take.sources, texts);
    list(take.files, texts);
    number(take.is_still, true);
    texts(take.format);
    list(take.options, [&](TakeOption& option) {
      texts(option.name, option.value);
      number(option.role, Flag::Role::output_file);
    });
    texts(take.fingerprint.location, take.fingerprint.timed_footage, take.fingerprint.timed_recipe);
    number(take.was_done, true);
    number(take.segments, max_steps);
  }
  list(plan.unpaired, [&](UnpairedFile& left_over) { texts(left_over.file, left_over.reason); });
  list(plan.steps, [&](Step& step) {
    number(step.take, std::size_t{max_takes});
    number(step.stage, Stage::join);
    number(step.segment, max_steps);
  });
}

void read_version_2(std::string_view text, Plan& plan) {
  Json stored = parse_stored_json(text);
  if (stored.at("takes").size() > max_takes) {
    throw MalformedData();
  }
  change_texts(stored, percent_decode);
  read_json(stored, plan);
}

/// Whether its outputs stay in their folder, and its work is bounded.
bool is_sound(const Plan& plan) {
  std::int64_t segments = 0;
  for (const PlannedTake& take : plan.takes) {
    segments += take.segments;
    if (take.name.empty() || (take.name + take.format).find('/') != std::string::npos ||
        take.sources.empty() || take.files.empty() || take.segments < 1) {
      return false;
    }
  }
  return segments <= max_steps && plan.segment_seconds >= 0 &&
         std::ranges::all_of(plan.steps, [&](const Step& step) {
           return step.take < plan.takes.size() && step.segment >= 0 &&
                  step.segment < plan.takes[step.take].segments;
         });
}

}  // namespace

void write_plan(const Plan& plan) {
  Json stored = json_from(plan);
  change_texts(stored, percent_encode);
  const std::string text = stored.dump();
  if (text.size() > max_state_bytes - 100 ||
      std::ranges::count(text, ',') > max_state_values * 3 / 4 || !is_sound(plan)) {
    throw FileError(plan.folder,
                    "the shoot has too many files or segments for one batch; split it");
  }
  write_whole_file(state_folder(plan.folder) / "plan",
                   fmt::format("{}2\n{}\n", plan_heading, text));
}

Plan read_plan(const fs::path& outputs) {
  const fs::path file = state_folder(outputs) / "plan";
  if (std::error_code ignored; !fs::exists(file, ignored)) {
    throw FileError(outputs, "no batch has run in this folder");
  }
  const std::string bytes = read_file_bytes(file, max_state_bytes);
  const std::string_view rest =
      bytes.starts_with(plan_heading) ? std::string_view(bytes).substr(plan_heading.size()) : "";
  Plan plan{.folder = outputs};
  try {
    if (rest.starts_with("1\n")) {
      read_version_1(ByteReader(rest.substr(2)), plan);
    } else {
      read_version_2(rest.starts_with("2\n") ? rest.substr(2) : "", plan);
    }
    if (is_sound(plan)) {
      return plan;
    }
  } catch (const MalformedData&) {    // NOLINT(bugprone-empty-catch): told below.
  } catch (const Json::exception&) {  // NOLINT(bugprone-empty-catch): likewise.
  }
  throw FileError(file, "is damaged, or of a later version; run the batch again");
}

}  // namespace stereofuse
