#pragma once

#include <string>
#include <vector>

#include "core/fields/enum_names.hpp"

namespace stereofuse::report {

/// Gravest first.
enum class Tone { bad, warning, unknown, good, plain };

constexpr auto enum_names(Tone /*unused*/) {
  using enum Tone;
  return std::to_array<EnumName<Tone>>(
      {{bad, "bad"}, {warning, "warning"}, {unknown, "unknown"}, {good, "good"}, {plain, "plain"}});
}

struct Finding {
  Tone tone = Tone::plain;
  std::string label;
  std::string text;
  std::string remedy;

  static void fields(auto& field, auto& self) {
    field("tone", self.tone);
    field("label", self.label);
    field("text", self.text);
    field("remedy", self.remedy);
  }
};

/// What a report says first, for a job's JSON.
struct Judgement {
  Tone tone = Tone::unknown;
  std::string sentence;
  std::vector<Finding> findings;  ///< Gravest first.
  std::string thumbnail;          ///< A JPEG of the worst frame, in Base64; may be empty.

  static void fields(auto& field, auto& self) {
    field("tone", self.tone);
    field("sentence", self.sentence);
    field("findings", self.findings);
    field("thumbnail", self.thumbnail);
  }
};

}  // namespace stereofuse::report
