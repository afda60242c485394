#include "io/npy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <rakes/error.hpp>

#include "io/fields.hpp"

namespace rakes::io {
namespace {

// No array may have more items, so that its length fits in 63 bits.
constexpr std::int64_t max_count = std::int64_t{1} << 52;
constexpr std::size_t max_item_bytes = 1024;

[[noreturn]] void fail_short_array() { throw InputError("the NumPy array is truncated"); }

[[noreturn]] void fail_header(std::string_view header) {
  throw InputError(fmt::format("the header of the NumPy array is corrupt: {}", quote(header)));
}

/// What follows a key of the header, which is a dictionary in Python's notation.
std::string_view value_of(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == npos) fail_header(header);
  return trimmed(header.substr(colon + 1));
}

}  // namespace

NpyArray::NpyArray(std::unique_ptr<ByteSource> input, std::optional<std::int64_t> length)
    : input_(std::move(input)) {
  read_header();
  bytes_left_ = count_ * static_cast<std::int64_t>(item_bytes_);
  if (length && *length - header_bytes_ < bytes_left_) {
    throw InputError(
        fmt::format("the NumPy array is truncated: its header promises {} bytes, but {} follow",
                    bytes_left_, *length - header_bytes_));
  }
}

void NpyArray::read_header() {
  const std::size_t lead = npy_mark.size() + 2;
  const std::string_view start = input_.peek(lead);
  if (start.size() < lead) fail_short_array();
  if (start.substr(0, npy_mark.size()) != npy_mark) fail_header(start);
  const int version = static_cast<std::uint8_t>(start[npy_mark.size()]);
  if (version < 1 || version > 3) {
    throw InputError(fmt::format("version {} of NumPy's format is not known", version));
  }
  input_.skip(lead);
  const std::size_t width = version == 1 ? 2 : 4;
  const std::uint64_t length = next_bits(width);
  constexpr std::uint64_t max_header_bytes = 1U << 16U;
  if (length > max_header_bytes) throw InputError("the header of the NumPy array is too long");
  const std::string_view header = input_.peek(length);
  if (header.size() < length) fail_short_array();
  parse_header(header);
  input_.skip(length);
  header_bytes_ = static_cast<std::int64_t>(lead + width + length);
}

void NpyArray::parse_header(std::string_view header) {
  // A list in place of the type describes records.
  const std::string_view type = value_of(header, "descr");
  if (type.size() > 3 && type[0] != '[') {
    type_ = type.substr(1, type.find(type[0], 1) - 1);
    is_big_endian_ = type[1] == '>';
    kind_ = type[2];
    std::from_chars(type.data() + 3, type.data() + type.size(), item_bytes_);
    if (item_bytes_ > max_item_bytes) item_bytes_ = 0;
    if (kind_ == 'U') item_bytes_ = std::min(4 * item_bytes_, max_item_bytes);
    if (kind_ == 'O') item_bytes_ = 0;
  }
  const std::string_view order = value_of(header, "fortran_order");
  is_fortran_order_ = order.substr(0, 4) == "True";
  if (!is_fortran_order_ && order.substr(0, 5) != "False") fail_header(header);

  std::string_view shape = value_of(header, "shape");
  if (shape.substr(0, 1) != "(" || shape.find(')') == npos) fail_header(header);
  shape = shape.substr(1, shape.find(')') - 1);
  // Python 2 puts an L behind each number.
  for (std::size_t at = 0; (at = shape.find_first_not_of(" ,L", at)) != npos;) {
    std::int64_t extent = -1;
    const auto result = std::from_chars(shape.data() + at, shape.data() + shape.size(), extent);
    if (result.ec != std::errc() || extent < 0) fail_header(header);
    if (extent > max_count / std::max<std::int64_t>(count_, 1)) {
      throw InputError(fmt::format("no file can hold an array of shape {}", quote(shape)));
    }
    count_ *= extent;
    shape_.push_back(extent);
    at = static_cast<std::size_t>(result.ptr - shape.data());
  }
}

std::optional<std::string> NpyArray::foreign_kind() const {
  const std::size_t bytes = kind_ == 'c' && item_bytes_ % 2 == 0 ? item_bytes_ / 2 : item_bytes_;
  const bool is_wide = bytes == 4 || bytes == 8;
  const bool is_integer = kind_ == 'i' || kind_ == 'u' || kind_ == 'b';
  if (is_integer ? is_wide || bytes == 1 || bytes == 2
                 : is_wide && (kind_ == 'f' || kind_ == 'c')) {
    return std::nullopt;
  }
  if (kind_ == 'O') return "a pickled object; save a sparse matrix with scipy.sparse.save_npz";
  if (kind_ == 'S' || kind_ == 'U') return "text";
  return type_.empty() ? "an array of records" : fmt::format("of the type {}", quote(type_));
}

std::optional<std::string> NpyArray::foreign_array() const {
  if (auto kind = foreign_kind()) return kind;
  if (shape_.size() > 2) return fmt::format("an array of {} dimensions", shape_.size());
  return std::nullopt;
}

ArrayInfo NpyArray::info() const {
  ArrayInfo array;
  array.rows = shape_.empty() ? 1 : shape_[0];
  array.columns = shape_.size() < 2 ? 1 : shape_[1];
  array.bytes = static_cast<double>(count_) * static_cast<double>(item_bytes_);
  array.is_complex = kind_ == 'c';
  array.is_single_precision = item_bytes_ == (kind_ == 'c' ? 8U : kind_ == 'f' ? 4U : 0U);
  return array;
}

std::uint64_t NpyArray::next_bits(std::size_t bytes) {
  const std::string_view item = input_.peek(bytes);
  if (item.size() < bytes) fail_short_array();
  std::uint64_t bits = 0;
  for (std::size_t k = 0; k < bytes; ++k) {
    bits = bits << 8U | static_cast<std::uint8_t>(item[is_big_endian_ ? k : bytes - 1 - k]);
  }
  input_.skip(bytes);
  bytes_left_ -= static_cast<std::int64_t>(bytes);
  return bits;
}

double NpyArray::next_real(std::size_t bytes) {
  const std::uint64_t bits = next_bits(bytes);
  if (bytes == sizeof(float)) {
    const auto narrow = static_cast<std::uint32_t>(bits);
    float value = 0;
    std::memcpy(&value, &narrow, sizeof value);
    return value;
  }
  double value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

std::int64_t NpyArray::next_integer() {
  if ((kind_ != 'i' && kind_ != 'u') || item_bytes_ == 0 || item_bytes_ > 8) {
    throw InputError(fmt::format("indices of the type {} are not integers", quote(type_)));
  }
  const std::uint64_t bits = next_bits(item_bytes_);
  const std::uint64_t sign = kind_ == 'i' ? std::uint64_t{1} << (8 * item_bytes_ - 1) : 0;
  return static_cast<std::int64_t>((bits ^ sign) - sign);
}

std::complex<double> NpyArray::next_value() {
  if (kind_ == 'f') return next_real(item_bytes_);
  if (kind_ == 'i') return static_cast<double>(next_integer());
  if (kind_ != 'c') return static_cast<double>(next_bits(item_bytes_));
  const double real = next_real(item_bytes_ / 2);
  return {real, next_real(item_bytes_ / 2)};
}

std::string NpyArray::text() {
  std::string text(input_.peek(item_bytes_));
  text.erase(std::remove(text.begin(), text.end(), '\0'), text.end());
  return text;
}

void NpyArray::finish() {
  if (input_.discard(bytes_left_) < bytes_left_) fail_short_array();
  if (!input_.peek(1).empty()) {
    throw InputError("more data follows the NumPy array; write A and B to separate files");
  }
}

void read_dense(NpyArray& array, ArrayTaker& taker) {
  if (const auto kind = array.foreign_array()) {
    throw InputError(fmt::format("the NumPy array is no matrix of numbers, but {}", *kind));
  }
  const ArrayInfo info = array.info();
  taker.expect(info);
  const bool by_columns = array.is_fortran_order();
  const std::int64_t run = by_columns ? info.rows : info.columns;
  for (std::int64_t k = 0; k < array.count(); ++k) {
    taker.add(by_columns ? k % run : k / run, by_columns ? k / run : k % run, array.next_value());
  }
  array.finish();
}

}  // namespace rakes::io
