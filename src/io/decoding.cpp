#include "io/decoding.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <limits>
#include <new>
#include <rakes/error.hpp>
#include <string_view>
#include <vector>

namespace rakes::io {
namespace {

using namespace std::string_view_literals;

// Large enough that system calls cost nothing, small enough to stay in the second-level cache.
constexpr std::size_t block_bytes = std::size_t{1} << 17;

/// Lets a caller look at bytes before they are read, also from a pipe.
class Lookahead final : public ByteSource {
 public:
  explicit Lookahead(std::unique_ptr<ByteSource> input) : input_(std::move(input)) {}

  /// The next `count` bytes, or fewer at the end.
  std::string_view peek(std::size_t count) {
    while (held_.size() < count) {
      const std::size_t old_size = held_.size();
      held_.resize(count);
      held_.resize(old_size + input_->read(&held_[old_size], count - old_size));
      if (held_.size() == old_size) break;
    }
    return std::string_view(held_).substr(0, count);
  }

  bool has(std::string_view mark, std::size_t offset = 0) {
    const auto bytes = peek(offset + mark.size());
    return bytes.size() > offset && bytes.substr(offset) == mark;
  }

  /// Drops bytes that peek() has shown.
  void skip(std::size_t count) { held_.erase(0, count); }

  std::size_t read(char* buffer, std::size_t capacity) override {
    if (held_.empty()) return input_->read(buffer, capacity);
    const std::size_t count = held_.copy(buffer, capacity);
    skip(count);
    return count;
  }

 private:
  std::unique_ptr<ByteSource> input_;
  std::string held_;
};

/// Inflates one gzip member after another, as gunzip does.
class GzipSource final : public ByteSource {
 public:
  explicit GzipSource(std::unique_ptr<ByteSource> input) : input_(std::move(input)) {
    constexpr int gzip_wrapper = 16;  // zlib's flag, added to the window size
    if (inflateInit2(&stream_, MAX_WBITS + gzip_wrapper) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }

  std::size_t read(char* buffer, std::size_t capacity) override {
    const auto room =
        static_cast<uInt>(std::min<std::size_t>(capacity, std::numeric_limits<uInt>::max()));
    stream_.next_out = reinterpret_cast<Bytef*>(buffer);
    stream_.avail_out = room;
    while (stream_.avail_out == room) {
      if (between_members_ && !start_next_member()) break;
      const bool starved = !refill();
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status == Z_STREAM_END) {
        between_members_ = true;
      } else if (status == Z_BUF_ERROR && starved) {
        throw InputError("the gzip data is truncated");
      } else if (status != Z_OK) {
        throw InputError(fmt::format("the gzip data is corrupt ({})",
                                     stream_.msg != nullptr ? stream_.msg : zError(status)));
      }
    }
    return room - stream_.avail_out;
  }

 private:
  bool refill() {
    if (stream_.avail_in == 0) {
      stream_.avail_in = static_cast<uInt>(input_->read(block_.data(), block_.size()));
      stream_.next_in = reinterpret_cast<Bytef*>(block_.data());
    }
    return stream_.avail_in > 0;
  }

  bool start_next_member() {
    // Tapes and some archivers pad with zeros.
    for (; refill(); ++stream_.next_in, --stream_.avail_in) {
      if (*stream_.next_in == 0) continue;
      inflateReset(&stream_);
      between_members_ = false;
      return true;
    }
    return false;
  }

  std::unique_ptr<ByteSource> input_;
  std::vector<char> block_ = std::vector<char>(block_bytes);
  z_stream stream_{};
  bool between_members_ = false;
};

struct WideEncoding {
  std::string_view byte_order_mark;  ///< its length is that of a code unit
  bool little_endian;
};

// UTF-32 comes first: its little-endian mark begins with that of UTF-16.
constexpr std::array<WideEncoding, 4> wide_encodings{{{"\xFF\xFE\0\0"sv, true},
                                                      {"\0\0\xFE\xFF"sv, false},
                                                      {"\xFF\xFE"sv, true},
                                                      {"\xFE\xFF"sv, false}}};

/// The ASCII character that a code unit stands for, or NUL if there is none.
char ascii_of(std::string_view unit, bool little_endian) {
  const char low = little_endian ? unit.front() : unit.back();
  const auto high = unit.substr(little_endian ? 1 : 0, unit.size() - 1);
  const bool is_ascii =
      high.find_first_not_of('\0') == std::string_view::npos && static_cast<signed char>(low) > 0;
  return is_ascii ? low : '\0';
}

/// Turns UTF-16 or UTF-32 into ASCII, with a question mark for every other code unit.
class NarrowingSource final : public ByteSource {
 public:
  NarrowingSource(std::unique_ptr<Lookahead> input, WideEncoding encoding)
      : input_(std::move(input)), encoding_(encoding) {}

  std::size_t read(char* buffer, std::size_t capacity) override {
    const std::size_t width = encoding_.byte_order_mark.size();
    const auto bytes = input_->peek(std::min(capacity, block_bytes) * width);
    const std::size_t count = bytes.size() / width;
    if (count == 0 && !bytes.empty()) {
      throw InputError(fmt::format("the UTF-{} text ends within a character", 8 * width));
    }
    for (std::size_t k = 0; k < count; ++k) {
      const char character = ascii_of(bytes.substr(k * width, width), encoding_.little_endian);
      buffer[k] = character != '\0' ? character : '?';
    }
    input_->skip(count * width);
    return count;
  }

 private:
  std::unique_ptr<Lookahead> input_;
  WideEncoding encoding_;
};

/// Recognises the encoding by its mark, which it drops, or else by a first character in ASCII.
std::optional<WideEncoding> take_wide_encoding(Lookahead& input) {
  for (const auto& encoding : wide_encodings) {
    const std::size_t width = encoding.byte_order_mark.size();
    if (input.has(encoding.byte_order_mark)) {
      input.skip(width);
      return encoding;
    }
    const auto unit = input.peek(width);
    if (unit.size() == width && ascii_of(unit, encoding.little_endian) != '\0') return encoding;
  }
  return std::nullopt;
}

void refuse_containers(Lookahead& input) {
  struct Container {
    std::string_view name;
    std::string_view mark;
    std::size_t offset;
  };
  static constexpr std::array<Container, 5> containers{{{"a bzip2 file", "BZh", 0},
                                                        {"an xz file", "\xFD\x37zXZ", 0},
                                                        {"a zstd file", "\x28\xB5\x2F\xFD", 0},
                                                        {"a zip archive", "PK\x03\x04", 0},
                                                        {"a tar archive", "\0ustar"sv, 256}}};
  for (const auto& container : containers) {
    if (input.has(container.mark, container.offset)) {
      throw InputError(fmt::format("this is {}; unpack it first", container.name));
    }
  }
}

DecodedText decode(std::unique_ptr<Lookahead> input) {
  constexpr auto gzip_mark = "\x1F\x8B"sv;
  constexpr auto utf8_mark = "\xEF\xBB\xBF"sv;

  const bool compressed = input->has(gzip_mark);
  if (compressed) {
    input = std::make_unique<Lookahead>(std::make_unique<GzipSource>(std::move(input)));
    if (input->has(gzip_mark)) throw InputError("this is compressed twice; unpack it first");
  }
  refuse_containers(*input);
  if (const auto encoding = take_wide_encoding(*input)) {
    return {std::make_unique<NarrowingSource>(std::move(input), *encoding), false, 0};
  }
  const std::size_t offset = input->has(utf8_mark) ? utf8_mark.size() : 0;
  input->skip(offset);
  return {std::move(input), !compressed, static_cast<std::int64_t>(offset)};
}

}  // namespace

DecodedText decode_text(std::unique_ptr<ByteSource> input, const std::string& name) {
  try {
    return decode(std::make_unique<Lookahead>(std::move(input)));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace rakes::io
