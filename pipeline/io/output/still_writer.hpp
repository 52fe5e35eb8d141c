#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "core/job_control.hpp"
#include "pipeline/io/output/output_files.hpp"
#include "video/output/picture_sink.hpp"
#include "video/output/still_encoder.hpp"

namespace stereofuse {

/// Writes one still, or where its name holds a frame number, a sequence that counts from 0.
class StillWriter final : public PictureSink {
 public:
  /// Refuses at once a single name for what is expected to be several frames.
  StillWriter(std::filesystem::path name, StillSpec spec,
              std::optional<std::int64_t> frames_expected, OutputFiles& files, JobControl control);

  /// The file that writing to `name` makes of one frame.
  static std::filesystem::path file_for(const std::filesystem::path& name, std::int64_t frame);

  void write(std::span<const Frame> pictures) override;
  /// A whole file that the caller has encoded.
  void write_encoded(std::span<const std::uint8_t> bytes);
  void finish() override;

 private:
  void check_frame_count(std::int64_t frames) const;

  std::filesystem::path name_;
  bool is_sequence_;
  StillSpec spec_;
  OutputFiles& files_;
  JobControl control_;
  std::int64_t frames_ = 0;
};

}  // namespace stereofuse
