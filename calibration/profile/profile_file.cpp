#include "calibration/profile/profile_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/error.hpp"
#include "core/files/text_file.hpp"

namespace stereofuse {
namespace {

using Json = nlohmann::json;
using Path = std::filesystem::path;

constexpr std::string_view format_name = "stereofuse camera profile";
constexpr int newest_version = 1;

std::string triple_text(Rgb values) {
  return fmt::format("[{}, {}, {}]", values.r, values.g, values.b);
}

/// A triple a line, which a JSON library's indentation would spread over five.
std::string list_text(const std::vector<Rgb>& triples) {
  std::vector<std::string> lines(triples.size());
  std::ranges::transform(triples, lines.begin(), triple_text);
  return fmt::format("[\n    {}\n  ]", fmt::join(lines, ",\n    "));
}

FileError damaged(const Path& file, std::string_view key, std::string_view expected) {
  return {file, fmt::format("the profile is damaged: \"{}\" should {}", key, expected)};
}

Rgb triple_in(const Json& json, const char* key, const Path& file) {
  const auto is_usable = [](const Json& value) {
    return value.is_number() && std::abs(value.get<double>()) <= 1e6;
  };
  if (!json.is_array() || json.size() != 3 || !std::all_of(json.begin(), json.end(), is_usable)) {
    throw damaged(file, key, "hold numbers in threes, none beyond a million");
  }
  return {json[0].get<float>(), json[1].get<float>(), json[2].get<float>()};
}

std::vector<Rgb> list_in(const Json& json, const char* key, const Path& file) {
  if (!json.is_array()) {
    throw damaged(file, key, "be a list");
  }
  std::vector<Rgb> triples;
  for (const Json& item : json) {
    triples.push_back(triple_in(item, key, file));
  }
  return triples;
}

Json parse(const Path& file) {
  const std::string text = read_text_file(file, std::size_t{1} << 20);
  try {
    return Json::parse(text);
  } catch (const Json::parse_error& error) {
    const std::string_view before = std::string_view(text).substr(0, error.byte);
    throw FileError(file, fmt::format("not a camera profile, or cut off: line {} is not JSON",
                                      std::ranges::count(before, '\n') + 1));
  } catch (const Json::out_of_range&) {
    throw FileError(file, "the profile is damaged: a number is out of range");
  }
}

}  // namespace

std::string profile_text(const CameraProfile& profile) {
  return fmt::format(R"({{
  "format": "{}",
  "version": {},
  "curves": {},
  "gains": {},
  "model": "{}",
  "weights": {}
}}
)",
                     format_name, newest_version, list_text(profile.curves),
                     triple_text(profile.gains), name_of(profile.model),
                     list_text(profile.weights));
}

CameraProfile read_profile(const Path& file) {
  Json json = parse(file);
  if (!json.is_object() || json["format"] != format_name) {
    throw FileError(file, "not a camera profile; stereofuse calibrate makes one");
  }
  if (!json["version"].is_number_unsigned() || json["version"] == 0) {
    throw damaged(file, "version", "be a whole number from 1");
  }
  if (const auto version = json["version"].get<std::uint64_t>(); version > newest_version) {
    throw FileError(file, fmt::format("the profile is of version {}, and this program reads up to "
                                      "{}; it needs a newer stereofuse",
                                      version, newest_version));
  }
  const auto* model = std::ranges::find_if(
      profile_models, [&](ProfileModel known) { return json["model"] == name_of(known); });
  if (model == profile_models.end()) {
    throw damaged(file, "model", "be matrix, root-polynomial or polynomial");
  }
  CameraProfile profile{list_in(json["curves"], "curves", file),
                        triple_in(json["gains"], "gains", file), *model,
                        list_in(json["weights"], "weights", file)};
  const auto falls = [](Rgb before, Rgb after) { return (after - before).min() < 0; };
  if (profile.curves.size() < 2 ||
      std::ranges::adjacent_find(profile.curves, falls) != profile.curves.end()) {
    throw damaged(file, "curves", "have two points or more, and never fall");
  }
  if (profile.gains.min() <= 0) {
    throw damaged(file, "gains", "be above zero");
  }
  if (profile.weights.size() != term_count(*model)) {
    throw damaged(file, "weights",
                  fmt::format("have {} rows, not {}", term_count(*model), profile.weights.size()));
  }
  return profile;
}

}  // namespace stereofuse
