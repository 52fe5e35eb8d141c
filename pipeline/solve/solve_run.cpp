#include "pipeline/solve/solve_run.hpp"

#include <cstdint>
#include <memory>
#include "pipeline/solve/fingerprints.hpp"
#include "pipeline/stream/front_end/front_end.hpp"
#include "stereo/alignment/pair_warp.hpp"
#include "stereo/colour/colour_model.hpp"
#include "stereo/colour/frame_colour.hpp"
#include "stereo/sharpness/sharpness_stage.hpp"

namespace stereofuse {

bool SolveRun::is_full() const {
  return frames() == max_frames || std::ssize(shared_) >= 2 * view_count_ + 24 || bytes_ > 4 << 20;
}

std::string SolveRun::pack() const {
  ByteWriter out;
  out.integer(std::ssize(shared_));
  for (const SharedValue& value : shared_) {
    out.text(value.bytes);
  }
  out.integer(frames());
  for (const auto& records : frames_) {
    out.integer(std::ssize(records));
    for (const auto& [tag, bytes] : records) {
      out.text(tag);
      out.text(bytes);
    }
  }
  return out.take();
}

SolveRun SolveRun::unpack(std::string_view bytes, int view_count) {
  constexpr int max_records = 64;
  SolveRun run(view_count);
  ByteReader in(bytes);
  run.shared_.resize(in.integer(0, run.max_shared()));
  for (SharedValue& value : run.shared_) {
    value.bytes = in.text();
  }
  run.frames_.resize(in.integer(0, max_frames));
  for (auto& records : run.frames_) {
    for (std::int64_t left = in.integer(0, max_records); left > 0; --left) {
      const std::string_view tag = in.text();
      records.emplace(tag, in.text());
    }
  }
  return run;
}

// Version 1 has the first fields of today's records, in a fixed order and with no tags or sizes.
SolveRun SolveRun::unpack_version_1(std::string_view bytes, int view_count) {
  SolveRun run(view_count);
  ByteReader in(bytes);
  SharedValues models;
  RecordReader reader(in, models, view_count, RecordReader::Extent::first_fields);
  for (std::int64_t left = in.integer(0, run.max_shared()); left > 0; --left) {
    models.push_back({.decoded = std::make_shared<const ColourModel>(reader.read<ColourModel>())});
  }
  for (std::int64_t left = in.integer(0, max_frames); left > 0; --left) {
    run.add_frame();
    run.add(reader.read<FrameColours>());
    run.add(reader.read<PairWarp>());
    run.add(reader.read<PairBlur>());
    if (in.integer(0, 1) == 1) {
      run.add(reader.read<FrameBalances>());
    }
    if (in.integer(0, 1) == 1) {
      run.add(reader.read<Fingerprints>());
    }
  }
  return run;
}

}  // namespace stereofuse
