#include "io/decoding.hpp"

#include <fmt/format.h>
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

constexpr auto gzip_mark = "\x1F\x8B"sv;

/// Inflates one member after another, as gunzip does.
class InflatingSource final : public ByteSource {
 public:
  InflatingSource(std::unique_ptr<ByteSource> input, bool is_gzip)
      : input_(std::move(input)), kind_(is_gzip ? "gzip" : "compressed") {
    const int wrapper = is_gzip ? 16 : 0;  // zlib's flag, added to the window size
    if (inflateInit2(&stream_, MAX_WBITS + wrapper) != Z_OK) throw std::bad_alloc();
  }
  ~InflatingSource() override { inflateEnd(&stream_); }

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
        throw InputError(fmt::format("the {} data is truncated", kind_));
      } else if (status != Z_OK) {
        throw InputError(fmt::format("the {} data is corrupt ({})", kind_,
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
  std::string_view kind_;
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
    input_->peek(width);  // throws a fault that a glance has kept back
    const auto bytes = input_->glance(std::min(capacity, block_bytes) * width);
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
    const auto unit = input.glance(width);
    if (unit.size() == width && ascii_of(unit, encoding.little_endian) != '\0') return encoding;
  }
  return std::nullopt;
}

void refuse_foreign_files(Lookahead& input, const std::string& name) {
  struct Kind {
    std::string_view mark;
    std::size_t offset;
    std::string_view description;
  };
  static constexpr std::array<Kind, 7> kinds{
      {{gzip_mark, 0, "compressed twice; unpack it first"},
       {"BZh", 0, "a bzip2 file; unpack it first"},
       {"\xFD\x37zXZ", 0, "an xz file; unpack it first"},
       {"\x28\xB5\x2F\xFD", 0, "a zstd file; unpack it first"},
       {"\0ustar"sv, 256, "a tar archive; unpack it first"},
       {"\xD0\xCF\x11\xE0", 0, "an old or encrypted Office file; save it as .xlsx or .csv"},
       {"\x89HDF", 0,
        "an HDF5 file, but not MATLAB's; write each matrix as .mat, .npz or PETSc binary"}}};
  for (const Kind& kind : kinds) {
    if (input.has(kind.mark, kind.offset)) {
      throw InputError(fmt::format("{}: this is {}", name, kind.description));
    }
  }
}

}  // namespace

Unpacked unpack(std::unique_ptr<ByteSource> input, const std::string& name) {
  auto bytes = std::make_unique<Lookahead>(std::move(input));
  const bool is_gzipped = bytes->has(gzip_mark);
  if (is_gzipped) {
    bytes = std::make_unique<Lookahead>(std::make_unique<InflatingSource>(std::move(bytes), true));
  }
  refuse_foreign_files(*bytes, name);
  return {std::move(bytes), is_gzipped};
}

std::unique_ptr<ByteSource> inflate_zlib(std::unique_ptr<ByteSource> input) {
  return std::make_unique<InflatingSource>(std::move(input), false);
}

DecodedText decode_text(std::unique_ptr<Lookahead> input) {
  if (const auto encoding = take_wide_encoding(*input)) {
    auto narrow = std::make_unique<NarrowingSource>(std::move(input), *encoding);
    return {std::make_unique<Lookahead>(std::move(narrow)), false, 0};
  }
  constexpr auto utf8_mark = "\xEF\xBB\xBF"sv;
  const std::size_t offset = input->has(utf8_mark) ? utf8_mark.size() : 0;
  input->skip(offset);
  return {std::move(input), true, static_cast<std::int64_t>(offset)};
}

}  // namespace rakes::io
