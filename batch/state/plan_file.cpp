#include "batch/state/plan_file.hpp"

#include <algorithm>
#include <limits>

#include "batch/state/batch_folder.hpp"
#include "core/error.hpp"
#include "core/files/byte_coding.hpp"
#include "core/files/text_file.hpp"

namespace stereofuse {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view first_line = "stereofuse batch plan 1\n";
constexpr int maximum = std::numeric_limits<int>::max();

class Writing {
 public:
  void text(const std::string& value) { bytes.text(value); }
  template <typename Number>
  void number(Number value, Number /*last*/) {
    bytes.integer(static_cast<std::int64_t>(value));
  }
  void seconds(double value) { bytes.real(static_cast<float>(value)); }
  template <typename Item, typename Code>
  void list(const std::vector<Item>& items, const Code& code) {
    bytes.integer(std::ssize(items));
    std::ranges::for_each(items, code);
  }

  ByteWriter bytes;
};

class Reading {
 public:
  template <typename Text>
  void text(Text& value) {
    value = bytes.text();
  }
  template <typename Number>
  void number(Number& value, Number last) {
    value = static_cast<Number>(bytes.integer(0, static_cast<std::int64_t>(last)));
  }
  void seconds(double& value) { value = bytes.real(0, 1e9F); }
  template <typename Item, typename Code>
  void list(std::vector<Item>& items, const Code& code) {
    for (std::int64_t left = bytes.integer(0, maximum); left > 0; --left) {
      code(items.emplace_back());
    }
  }

  ByteReader bytes;
};

/// The one description of the format, for writing and for reading.
void code_plan(auto& coder, auto& plan) {
  const auto text = [&](auto& value) { coder.text(value); };
  coder.number(plan.job, BatchJob::check);
  text(plan.program);
  text(plan.working_folder);
  coder.number(plan.overwrite, true);
  coder.seconds(plan.segment_seconds);
  coder.list(plan.takes, [&](auto& take) {
    text(take.name);
    coder.list(take.sources, text);
    coder.list(take.files, text);
    coder.number(take.is_still, true);
    text(take.format);
    coder.list(take.options, [&](auto& option) {
      text(option.name);
      text(option.value);
      coder.number(option.role, Flag::Role::output_file);
    });
    text(take.fingerprint.place);
    text(take.fingerprint.footage);
    text(take.fingerprint.recipe);
    coder.number(take.was_done, true);
    coder.number(take.segments, maximum);
  });
  coder.list(plan.unpaired, [&](auto& unpaired_file) {
    text(unpaired_file.file);
    text(unpaired_file.reason);
  });
  coder.list(plan.steps, [&](auto& step) {
    coder.number(step.take, plan.takes.size() - 1);
    coder.number(step.stage, Stage::join);
    coder.number(step.segment, maximum);
  });
}

fs::path plan_file(const fs::path& outputs) {
  return state_folder(outputs) / "plan";
}

}  // namespace

void write_plan(const Plan& plan) {
  Writing coder;
  code_plan(coder, plan);
  write_whole_file(plan_file(plan.folder), std::string(first_line) + coder.bytes.bytes());
}

Plan read_plan(const fs::path& outputs) {
  const fs::path file = plan_file(outputs);
  if (std::error_code ignored; !fs::exists(file, ignored)) {
    throw FileError(outputs, "no batch has run in this folder");
  }
  const std::string bytes = read_file_bytes(file, std::size_t{1} << 30);
  try {
    if (bytes.starts_with(first_line)) {
      Plan plan{.folder = outputs};
      Reading coder{ByteReader(std::string_view(bytes).substr(first_line.size()))};
      code_plan(coder, plan);
      return plan;
    }
  } catch (const MalformedData&) {  // NOLINT(bugprone-empty-catch): told below.
  }
  throw FileError(file, "is damaged, or of a later version; run the batch again");
}

}  // namespace stereofuse
