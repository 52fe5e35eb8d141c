#include "pipeline/solve/solve_file.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <new>
#include <system_error>
#include <utility>

#include "core/files/byte_coding.hpp"
#include "pipeline/io/output/file_contents.hpp"

namespace stereofuse {
namespace {

constexpr std::string_view signature = "stereofuse solve ";
constexpr int version = 1;
constexpr std::size_t checked_header_bytes = 12;
constexpr std::uint32_t largest_chunk = 1U << 30;
/// No deflater does better.
constexpr std::uint32_t best_ratio = 1040;

const Bytef* data_of(std::string_view bytes) {
  return reinterpret_cast<const Bytef*>(bytes.data());
}

std::uint32_t checksum(std::string_view header, std::string_view stored) {
  return static_cast<std::uint32_t>(
      crc32_z(crc32_z(0, data_of(header), checked_header_bytes), data_of(stored), stored.size()));
}

void append_chunk(PendingFile& file, std::size_t frames, std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::string stored(size, '\0');
  if (compress(reinterpret_cast<Bytef*>(stored.data()), &size, data_of(bytes), bytes.size()) !=
      Z_OK) {
    throw std::bad_alloc();
  }
  stored.resize(size);
  ByteWriter header;
  for (const std::size_t word : {frames, bytes.size(), stored.size()}) {
    header.word(static_cast<std::uint32_t>(word));
  }
  header.word(checksum(header.bytes(), stored));
  append_text(file, header.bytes() + stored);
}

struct Chunk {
  std::uint32_t frames = 0;
  std::uint32_t size = 0;
  std::string stored;

  [[nodiscard]] std::string inflated() const {
    uLongf got = size;
    std::string bytes(size, '\0');
    if (uncompress(reinterpret_cast<Bytef*>(bytes.data()), &got, data_of(stored), stored.size()) !=
            Z_OK ||
        got != size) {
      throw MalformedData("a part of it cannot be unpacked");
    }
    return bytes;
  }
};

std::string read_bytes(std::istream& file, std::size_t count) {
  // Piece by piece, so that a false length takes no more memory than the file holds.
  constexpr std::size_t piece = 1 << 20;
  std::string bytes;
  while (bytes.size() < count) {
    const std::size_t had = bytes.size();
    bytes.resize(std::min(count, had + piece));
    if (!file.read(&bytes[had], static_cast<std::streamsize>(bytes.size() - had))) {
      throw MalformedData("it ends early; was the copy cut off?");
    }
  }
  return bytes;
}

Chunk read_chunk(std::istream& file) {
  const std::string header = read_bytes(file, checked_header_bytes + 4);
  ByteReader words(header);
  Chunk chunk{words.word(), words.word(), read_bytes(file, words.word())};
  if (words.word() != checksum(header, chunk.stored) || chunk.size > largest_chunk ||
      chunk.size / best_ratio > chunk.stored.size()) {
    throw MalformedData("a checksum is wrong");
  }
  return chunk;
}

FileError damaged(const std::filesystem::path& name, const MalformedData& cause) {
  return {name, std::string("this solve is damaged: ") + cause.what()};
}

}  // namespace

SolveWriter::SolveWriter(PendingFile& file) : file_(file) {
  append_text(file_, fmt::format("{}{}\n", signature, version));
}

void SolveWriter::add(SolvedFrame frame) {
  // A run repeats the signatures that it starts with, but holds all of its own in memory.
  constexpr std::size_t longest_run = 300;
  constexpr int max_colour_models = 24;
  waiting_.push_back(std::move(frame));
  ++frames_;
  int colour_models = 0;
  for (std::size_t i = 1; i < waiting_.size(); ++i) {
    const std::vector<FrameColour>& colours = waiting_[i].solution.colours;
    for (std::size_t view = 0; view < colours.size(); ++view) {
      colour_models += colours[view].to != waiting_[i - 1].solution.colours[view].to ? 1 : 0;
    }
  }
  if (waiting_.size() == longest_run || colour_models >= max_colour_models) {
    write_waiting();
  }
}

void SolveWriter::write_waiting() {
  if (!waiting_.empty()) {
    append_chunk(file_, waiting_.size(), pack_frames(waiting_));
    waiting_.clear();
  }
}

void SolveWriter::finish(const SolveSummary& summary) {
  write_waiting();
  append_chunk(file_, 0, summary_text(summary));
}

SolveReader::SolveReader(std::filesystem::path file)
    : name_(std::move(file)), file_(name_, std::ios::binary) {
  if (!file_) {
    throw FileError(name_, std::generic_category().message(errno));
  }
  check_version();
  try {
    list_runs();
  } catch (const MalformedData& cause) {
    throw damaged(name_, cause);
  }
}

void SolveReader::check_version() {
  std::array<char, 32> line{};
  file_.getline(line.data(), line.size());
  const std::string_view text(line.data());
  const std::string_view number = text.substr(std::min(text.size(), signature.size()));
  if (!text.starts_with(signature) || number.empty() ||
      number.find_first_not_of("0123456789") != std::string_view::npos) {
    throw FileError(name_, "this is not a solve; match `save-solve` writes one");
  }
  if (number != std::to_string(version)) {
    throw FileError(name_, fmt::format("this solve has version {}, and this program reads version "
                                       "{}; a newer stereofuse wrote it",
                                       number, version));
  }
}

void SolveReader::list_runs() {
  for (std::int64_t frames = 0;;) {
    const std::streamoff offset = file_.tellg();
    const Chunk chunk = read_chunk(file_);
    if (chunk.frames == 0) {
      summary_ = parse_summary(chunk.inflated());
      if (summary_.frames != frames) {
        throw MalformedData("some of its frames are missing");
      }
      return;
    }
    runs_.push_back({frames, offset});
    frames += chunk.frames;
  }
}

const SolvedFrame& SolveReader::frame(std::int64_t index) {
  if (index < 0 || index >= summary_.frames) {
    throw FileError(name_, fmt::format("this solve has no frame {}", index));
  }
  if (index < first_loaded_ || index >= first_loaded_ + std::ssize(loaded_)) {
    const Run& run = *std::prev(std::ranges::upper_bound(runs_, index, {}, &Run::first_frame));
    loaded_.clear();
    try {
      file_.seekg(run.offset);
      const Chunk chunk = read_chunk(file_);
      std::vector<SolvedFrame> frames =
          unpack_frames(chunk.inflated(), static_cast<int>(summary_.views.size()));
      if (frames.size() != chunk.frames) {
        throw MalformedData("some of its frames are missing");
      }
      loaded_ = std::move(frames);
    } catch (const MalformedData& cause) {
      throw damaged(name_, cause);
    }
    first_loaded_ = run.first_frame;
  }
  return loaded_.at(index - first_loaded_);
}

}  // namespace stereofuse
