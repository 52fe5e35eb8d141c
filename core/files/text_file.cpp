#include "core/files/text_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <system_error>

#include "core/error.hpp"
#include "core/files/file_descriptor.hpp"

namespace stereofuse {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  const char* name = "UTF-8";
  std::string_view mark;
};

/// UTF-32LE's mark starts with UTF-16LE's, so it comes first.
constexpr std::array<Encoding, 5> marked_encodings{{
    {"UTF-8", "\xEF\xBB\xBF"sv},
    {"UTF-32LE", "\xFF\xFE\0\0"sv},
    {"UTF-32BE", "\0\0\xFE\xFF"sv},
    {"UTF-16LE", "\xFF\xFE"sv},
    {"UTF-16BE", "\xFE\xFF"sv},
}};

Encoding detect_encoding(std::string_view bytes) {
  for (const Encoding& encoding : marked_encodings) {
    if (bytes.starts_with(encoding.mark)) {
      return encoding;
    }
  }
  // Unmarked UTF-16 shows in the zero byte of its first, ASCII, character.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return {bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE"};
  }
  return {};
}

struct Converted {
  std::string text;  ///< Up to the first fault.
  bool whole = false;
};

Converted to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::system_error(errno, std::generic_category(), encoding);
  }
  // No byte becomes more than three, and an ASCII one no more than two.
  const auto high_bytes =
      std::ranges::count_if(bytes, [](char byte) { return (byte & 0x80) != 0; });
  std::string text(2 * bytes.size() + high_bytes, '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return {text, in_left == 0};
}

std::string with_line_feeds(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  char previous = 0;
  for (const char letter : text) {
    if (letter != '\n' || previous != '\r') {
      plain.push_back(letter == '\r' ? '\n' : letter);
    }
    previous = letter;
  }
  return plain;
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::filesystem::path& name) {
  const Encoding encoding = detect_encoding(bytes);
  const Converted converted = to_utf8(bytes.substr(encoding.mark.size()), encoding.name);
  if (converted.text.find('\0') != std::string::npos) {
    throw FileError(name, "is not a text file");
  }
  std::string text = with_line_feeds(converted.text);
  if (!converted.whole) {
    throw FileError(name, fmt::format("line {} is not {} text; save the file as UTF-8",
                                      std::ranges::count(text, '\n') + 1, encoding.name));
  }
  return text;
}

std::string decode_text_or_windows_1252(std::string_view bytes, const std::filesystem::path& name) {
  const Encoding encoding = detect_encoding(bytes);
  return encoding.name == "UTF-8"sv && encoding.mark.empty()
             ? decode_text(utf8_or_windows_1252(bytes), name)
             : decode_text(bytes, name);
}

std::string utf8_or_windows_1252(std::string_view bytes) {
  if (to_utf8(bytes, "UTF-8").whole) {
    return std::string(bytes);
  }
  std::string defined(bytes);
  std::ranges::replace_if(
      defined, [](char byte) { return "\x81\x8D\x8F\x90\x9D"sv.find(byte) != std::string::npos; },
      '?');
  return to_utf8(defined, "WINDOWS-1252").text;
}

std::string read_file_bytes(const std::filesystem::path& file, std::size_t max_bytes) {
  const FileDescriptor input(file, O_RDONLY);
  std::string bytes;
  std::array<char, 16384> block{};
  while (const ssize_t count = read(input.number(), block.data(), block.size())) {
    if (count < 0) {
      throw FileError(file, "cannot read: " + std::generic_category().message(errno));
    }
    bytes.append(block.data(), count);
    if (bytes.size() > max_bytes) {
      throw FileError(file, fmt::format("is larger than the limit of {} KiB", max_bytes >> 10));
    }
  }
  return bytes;
}

std::string read_text_file(const std::filesystem::path& file, std::size_t max_bytes) {
  return decode_text(read_file_bytes(file, max_bytes), file);
}

}  // namespace stereofuse
