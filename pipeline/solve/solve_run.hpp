#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "core/files/byte_coding.hpp"
#include "core/files/record_coding.hpp"

namespace stereofuse {

/// Frames of a solve that stand by themselves: the values that they share, then each frame's
/// records, each with its tag and its size. A stage that has no record on a frame does nothing.
class SolveRun {
 public:
  static constexpr int max_frames = 300;

  explicit SolveRun(int view_count) : view_count_(view_count) {}
  /// These throw `MalformedData`.
  static SolveRun unpack(std::string_view bytes, int view_count);
  static SolveRun unpack_version_1(std::string_view bytes, int view_count);

  [[nodiscard]] std::string pack() const;
  [[nodiscard]] int frames() const { return static_cast<int>(frames_.size()); }
  /// A run repeats the shared values that it starts with, but is held in memory whole.
  [[nodiscard]] bool is_full() const;

  void add_frame() { frames_.emplace_back(); }
  /// To the last frame.
  template <typename Record>
  void add(const Record& record) {
    bytes_ += frames_.back()
                  .emplace(Record::tag, RecordWriter::bytes_of(record, shared_))
                  .first->second.size();
  }

  /// Throws `MalformedData`.
  template <typename Record>
  std::optional<Record> find(int frame) {
    const auto found = frames_.at(frame).find(Record::tag);
    if (found == frames_[frame].end()) {
      return std::nullopt;
    }
    ByteReader bytes(found->second);
    return RecordReader(bytes, shared_, view_count_).read<Record>();
  }

 private:
  /// A colour model unpacks to much more than it is stored in, so their number is bounded.
  [[nodiscard]] int max_shared() const { return 3 * view_count_ + 64; }

  int view_count_;
  std::size_t bytes_ = 0;
  SharedValues shared_;
  std::vector<std::map<std::string, std::string, std::less<>>> frames_;
};

}  // namespace stereofuse
