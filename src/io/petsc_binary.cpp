#include "io/petsc_binary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <rakes/error.hpp>

namespace rakes::io {
namespace {

constexpr std::int64_t vector_class = 1211214;
constexpr std::int64_t matrix_class = 1211216;
// Also arrays of reals, index sets and bags.
constexpr std::int64_t first_class = 1211213;
constexpr std::int64_t last_class = 1211219;
constexpr std::int64_t dense_mark = -1;  // in place of the number of entries
constexpr std::int64_t real_bytes = 8;
// No count may be larger, so that every offset in the file fits in 63 bits.
constexpr std::int64_t max_count = std::int64_t{1} << 56;

/// Two's complement, most significant byte first.
std::int64_t integer_of(std::string_view bytes) {
  std::uint64_t bits = static_cast<signed char>(bytes.front()) < 0 ? ~std::uint64_t{0} : 0;
  for (const char byte : bytes) bits = bits << 8U | static_cast<std::uint8_t>(byte);
  return static_cast<std::int64_t>(bits);
}

bool is_class(std::string_view bytes, std::size_t width) {
  if (bytes.size() < width) return false;
  const std::int64_t number = integer_of(bytes.substr(0, width));
  return number >= first_class && number <= last_class;
}

/// Its members throw the cause alone; guarded() adds the file and the place.
class PetscReader final : public MatrixReader {
 public:
  PetscReader(std::unique_ptr<Lookahead> input, std::unique_ptr<Lookahead> scout, std::string name,
              const Capacity& capacity)
      : input_(std::move(input)), name_(std::move(name)) {
    guarded([&] {
      read_header(capacity);
      check_length(capacity.file_bytes);
    });
    if (const auto fault = capacity_fault(header_, capacity)) {
      throw InputError(fmt::format("{}: {}", name_, *fault));
    }
    guarded([&] {
      if (capacity.file_bytes != end_of_real_values()) find_field(scout.get());
      if (!is_dense()) read_row_lengths();
    });
  }

  bool read(Entries& entries, std::int64_t limit) override {
    guarded([&] {
      if (!is_dense() && indices_read_ < header_.entries) {
        read_columns(entries, std::min(limit, header_.entries - indices_read_));
      } else {
        read_values(entries, std::min(limit, header_.entries - values_read_));
        if (values_read_ == header_.entries) skip_further_objects();
      }
    });
    return values_read_ < header_.entries;
  }

 private:
  template <class Work>
  void guarded(const Work& work) {
    try {
      work();
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: byte {}: {}", name_, item_offset_, error.what()));
    }
  }

  bool is_dense() const { return header_.layout == MatrixHeader::Layout::array; }

  std::int64_t take(std::int64_t bytes, std::string_view part) {
    item_offset_ = offset_;
    const auto count = static_cast<std::size_t>(bytes);
    const std::string_view item = input_->peek(count);
    if (item.size() < count) throw InputError(fmt::format("the file ends within {}", part));
    const std::int64_t value = integer_of(item);
    input_->skip(count);
    offset_ += bytes;
    return value;
  }

  std::int64_t take_count(std::string_view what, std::int64_t least = 0) {
    const std::int64_t count = take(width_, what);
    if (count < least || count > max_count) {
      throw InputError(fmt::format("{} cannot be {}", what, count));
    }
    return count;
  }

  double take_real() {
    const std::int64_t bits = take(real_bytes, "the values");
    double value = 0;
    std::memcpy(&value, &bits, sizeof value);
    if (!std::isfinite(value)) throw InputError(fmt::format("the value {} is not finite", value));
    return value;
  }

  void read_header(const Capacity& capacity) {
    width_ = is_class(input_->peek(4), 4) ? 4 : 8;
    header_.format = width_ == 4 ? MatrixHeader::Format::petsc_32 : MatrixHeader::Format::petsc_64;
    if (const std::int64_t kind = take(width_, "the header"); kind != matrix_class) {
      throw InputError(fmt::format("the file holds a PETSc {}, but a pencil needs square matrices",
                                   kind == vector_class ? "vector" : "object of another kind"));
    }
    header_.size = take_count("the number of rows");
    if (const auto fault = take_columns(header_, take_count("the number of columns"), capacity)) {
      throw InputError(*fault);
    }
    header_.entries = take_count("the number of entries", dense_mark);
    if (header_.entries != dense_mark) return;
    if (header_.size > max_count / header_.columns()) {
      throw InputError(fmt::format("no file can hold a dense array of order {}", header_.size));
    }
    header_.layout = MatrixHeader::Layout::array;
    header_.entries = header_.size * header_.columns();
  }

  std::int64_t end_of_real_values() const {
    constexpr std::int64_t header_items = 4;
    const std::int64_t indices = is_dense() ? 0 : header_.size + header_.entries;
    return (header_items + indices) * width_ + header_.entries * real_bytes;
  }

  void check_length(std::optional<std::int64_t> bytes) const {
    const std::int64_t needed = end_of_real_values();
    if (!bytes || *bytes >= needed) return;
    if (*bytes == needed - header_.entries * real_bytes / 2) {
      throw InputError("the values seem to be in single precision, but only double is read");
    }
    throw InputError(fmt::format(
        "too few entries: the header promises {}, which take {} bytes, but the file has {}",
        header_.entries, needed, *bytes));
  }

  /// Real values are followed by nothing, or by another object. As the start of a double, a class
  /// number would mean less than 1e-307.
  void find_field(Lookahead* scout) {
    const std::int64_t end = end_of_real_values();
    const auto width = static_cast<std::size_t>(width_);
    std::string_view following;
    if (scout != nullptr) {
      check_length(scout->discard(end));
      following = scout->peek(width);
    } else {
      const auto distance = static_cast<std::size_t>(end - offset_);
      const std::string_view held = input_->peek(distance + width);
      check_length(offset_ + static_cast<std::int64_t>(held.size()));
      following = held.substr(distance);
    }
    if (header_.entries > 0 && !following.empty() && !is_class(following, width)) {
      header_.field = MatrixHeader::Field::complex;
    }
  }

  void read_row_lengths() {
    std::int64_t total = 0;
    for (std::int64_t row = 0; row < header_.size && total <= header_.entries; ++row) {
      total += take_count("the length of a row");
      row_ends_.push_back(total);
    }
    if (total != header_.entries) {
      throw InputError(fmt::format("the rows hold too {} entries: the header promises {}",
                                   total < header_.entries ? "few" : "many", header_.entries));
    }
  }

  void read_columns(Entries& entries, std::int64_t count) {
    for (; count > 0; --count, ++indices_read_) {
      const std::int64_t column = take(width_, "the column indices");
      if (column < 0 || column >= header_.columns()) {
        throw InputError(
            fmt::format("the column index {} is outside 0 to {}", column, header_.columns() - 1));
      }
      while (row_ends_[row_] == indices_read_) ++row_;
      entries.rows.push_back(static_cast<std::int64_t>(row_));
      entries.columns.push_back(column);
    }
  }

  void read_values(Entries& entries, std::int64_t count) {
    for (; count > 0; --count, ++values_read_) {
      const double real = take_real();
      const double imag = header_.is_complex() ? take_real() : 0;
      if (is_dense()) {
        if (real == 0 && imag == 0) continue;
        entries.rows.push_back(values_read_ / header_.columns());
        entries.columns.push_back(values_read_ % header_.columns());
      }
      entries.real.push_back(real);
      if (header_.is_complex()) entries.imag.push_back(imag);
    }
  }

  /// Vectors often follow, and do no harm. A second matrix would go unused. It is sought rather
  /// than walked to, since PETSc's own sample files put real vectors behind a complex matrix.
  void skip_further_objects() {
    const auto width = static_cast<std::size_t>(width_);
    item_offset_ = offset_;
    if (!input_->peek(width).empty() && !is_class(input_->peek(width), width)) {
      throw InputError("what follows the matrix is not a PETSc object");
    }
    while (!input_->peek(width).empty()) {
      if (take(width_, "what follows the matrix") != matrix_class) continue;
      const std::string_view rows = input_->peek(width);
      if (rows.size() == width && integer_of(rows) == header_.size) {
        throw InputError("a second matrix starts here; write A and B to separate files");
      }
    }
  }

  std::unique_ptr<Lookahead> input_;
  std::string name_;
  std::int64_t width_ = 4;  ///< of an integer, in bytes
  std::int64_t offset_ = 0;
  std::int64_t item_offset_ = 0;  ///< of the item last taken
  std::vector<std::int64_t> row_ends_;
  std::size_t row_ = 0;
  std::int64_t indices_read_ = 0;
  std::int64_t values_read_ = 0;
};

}  // namespace

bool is_petsc_binary(Lookahead& input) {
  return is_class(input.glance(4), 4) || is_class(input.glance(8), 8);
}

std::unique_ptr<MatrixReader> open_petsc_binary(std::unique_ptr<Lookahead> input,
                                                std::unique_ptr<Lookahead> scout, std::string name,
                                                const Capacity& capacity) {
  return std::make_unique<PetscReader>(std::move(input), std::move(scout), std::move(name),
                                       capacity);
}

}  // namespace rakes::io
