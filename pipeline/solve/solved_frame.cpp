#include "pipeline/solve/solved_frame.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>

#include "calibration/lut/compact_lut.hpp"
#include "core/files/byte_coding.hpp"
#include "core/image/proxy.hpp"
#include "core/statistics.hpp"

// A run is its colour models and then its frames, which name them by number. Each `transfer` lists
// one record's fields for writing and for reading alike.

namespace stereofuse {
namespace {

using ColourModelList = std::vector<std::shared_ptr<const ColourModel>>;

constexpr int max_in_a_run = 10000;

class Packing {
 public:
  explicit Packing(const ColourModelList& colour_models) : colour_models_(colour_models) {}

  void real(float value, float /*limit*/) { out.real(value); }
  void number(std::int64_t value, int /*maximum*/) { out.integer(value); }
  void text(const std::string& value) { out.text(value); }
  void flag(bool value) { out.integer(value ? 1 : 0); }
  template <typename Value>
  bool presence(const std::optional<Value>& value) {
    flag(value.has_value());
    return value.has_value();
  }
  template <typename Value>
  void one_for_each_view(const std::vector<Value>& values) {
    flag(!values.empty());
  }
  void colour_model(const std::shared_ptr<const ColourModel>& value) {
    out.integer(value ? std::ranges::find(colour_models_, value) - colour_models_.begin() + 1 : 0);
  }

  ByteWriter out;

 private:
  const ColourModelList& colour_models_;
};

class Unpacking {
 public:
  Unpacking(std::string_view bytes, int view_count) : in(bytes), view_count_(view_count) {}

  void real(float& value, float limit) { value = in.real(-limit, limit); }
  void number(int& value, int maximum) { value = static_cast<int>(in.integer(0, maximum)); }
  void text(std::string& value) { value = in.text(); }
  void flag(bool& value) { value = in.integer(0, 1) == 1; }
  template <typename Value>
  bool presence(std::optional<Value>& value) {
    value = in.integer(0, 1) == 1 ? std::optional(Value{}) : std::nullopt;
    return value.has_value();
  }
  template <typename Value>
  void one_for_each_view(std::vector<Value>& values) {
    values.resize(in.integer(0, 1) * view_count_);
  }
  void colour_model(std::shared_ptr<const ColourModel>& value) {
    const std::int64_t number = in.integer(0, std::ssize(colour_models));
    value = number == 0 ? nullptr : colour_models[number - 1];
  }

  ByteReader in;
  ColourModelList colour_models;

 private:
  int view_count_;
};

constexpr float any_gain = 1e6F;

template <typename Value, typename Plain>
concept Either = std::same_as<std::remove_const_t<Value>, Plain>;

void transfer(auto& io, Either<Rgb> auto& colour) {
  io.real(colour.r, any_gain);
  io.real(colour.g, any_gain);
  io.real(colour.b, any_gain);
}

void transfer(auto& io, Either<ColourModel> auto& colour_model) {
  io.text(colour_model.compact_lut);
  for (auto& polynomial : colour_model.correction.field.terms) {
    for (auto& term : polynomial) {
      transfer(io, term);
    }
  }
  io.real(colour_model.correction.strength, 1);
  io.flag(colour_model.correction.keeps_highlights_neutral);
}

void transfer(auto& io, Either<FrameColour> auto& colour) {
  io.colour_model(colour.from);
  if (colour.from) {
    io.colour_model(colour.to);
    if (!colour.to) {
      throw MalformedData("a correction has no end");
    }
    io.real(colour.fraction, 1);
    transfer(io, colour.gain);
    io.real(colour.strength, 1);
  }
}

void transfer(auto& io, Either<PairWarp> auto& warp) {
  constexpr float any_length = 1e6F;
  constexpr float any_move = 4;
  io.real(warp.shape.height, any_length);
  io.real(warp.shape.pixels_in_unit, any_length);
  for (auto& term : warp.misalignment.terms) {
    io.real(term, any_move);
  }
  io.real(warp.parallax, any_move);
  io.real(warp.crop.centre.x, any_length);
  io.real(warp.crop.centre.y, any_length);
  io.real(warp.crop.scale, 1);
  if (warp.shape.height <= 0 || warp.crop.scale <= 0) {
    throw MalformedData("a warp has no size");
  }
}

void transfer(auto& io, Either<SolvedFrame> auto& frame) {
  for (auto& colour : frame.solution.colours) {
    transfer(io, colour);
  }
  transfer(io, frame.solution.warp);
  io.number(frame.solution.reference, static_cast<int>(frame.solution.colours.size()) - 1);
  io.real(frame.solution.blur, 1);
  io.one_for_each_view(frame.balances);
  for (auto& balance : frame.balances) {
    if (io.presence(balance)) {
      // NOLINTBEGIN(bugprone-unchecked-optional-access): `presence` has checked.
      for (auto* part : {&balance->gain, &balance->bend, &balance->offset, &balance->illuminant}) {
        transfer(io, *part);
      }
      // NOLINTEND(bugprone-unchecked-optional-access)
    }
  }
  io.one_for_each_view(frame.fingerprints);
  for (auto& fingerprint : frame.fingerprints) {
    io.text(fingerprint);
  }
}

ColourModelList colour_models_in(std::span<const SolvedFrame> frames) {
  ColourModelList colour_models;
  for (const SolvedFrame& frame : frames) {
    for (const FrameColour& colour : frame.solution.colours) {
      for (const auto& colour_model : {colour.from, colour.to}) {
        if (colour_model && std::ranges::find(colour_models, colour_model) == colour_models.end()) {
          colour_models.push_back(colour_model);
        }
      }
    }
  }
  return colour_models;
}

}  // namespace

std::string fingerprint_of(const Frame& frame) {
  const Proxy parts = make_proxy(frame, {4, 3});
  std::string bytes;
  for (const Rgb colour : parts.pixels()) {
    for (int c = 0; c < 3; ++c) {
      bytes.push_back(static_cast<char>(std::lround(colour[c] * 255)));
    }
  }
  return bytes;
}

bool are_alike(std::string_view first, std::string_view second) {
  std::vector<int> differences{0};
  for (std::size_t i = 0; i < std::min(first.size(), second.size()); ++i) {
    differences.push_back(
        std::abs(static_cast<std::uint8_t>(first[i]) - static_cast<std::uint8_t>(second[i])));
  }
  // Formats clip differently, so the brightest and most vivid parts may differ.
  return first.size() == second.size() && quantile(std::move(differences), 0.6) <= 2;
}

std::string pack_frames(std::span<const SolvedFrame> frames) {
  const ColourModelList colour_models = colour_models_in(frames);
  Packing packing(colour_models);
  packing.out.integer(std::ssize(colour_models));
  for (const auto& colour_model : colour_models) {
    transfer(packing, *colour_model);
  }
  packing.out.integer(std::ssize(frames));
  for (const SolvedFrame& frame : frames) {
    transfer(packing, frame);
  }
  return packing.out.take();
}

std::vector<SolvedFrame> unpack_frames(std::string_view bytes, int view_count) {
  Unpacking unpacking(bytes, view_count);
  for (std::int64_t left = unpacking.in.integer(0, max_in_a_run); left > 0; --left) {
    const auto colour_model = std::make_shared<ColourModel>();
    transfer(unpacking, *colour_model);
    colour_model->correction.lut = expand_lut(colour_model->compact_lut);
    unpacking.colour_models.push_back(colour_model);
  }
  std::vector<SolvedFrame> frames(unpacking.in.integer(0, max_in_a_run));
  for (SolvedFrame& frame : frames) {
    frame.solution.colours.resize(view_count);
    transfer(unpacking, frame);
  }
  return frames;
}

}  // namespace stereofuse
