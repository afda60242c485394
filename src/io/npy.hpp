// One array in NumPy's format, which numpy.lib.format describes. Failures are InputErrors with the
// cause alone. No MPI.
#pragma once

#include <complex>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/array_taker.hpp"
#include "io/byte_source.hpp"

namespace rakes::io {

inline constexpr std::string_view npy_mark = "\x93NUMPY";

/// Gives the items in the order of the file, and holds none of them.
class NpyArray {
 public:
  /// Reads the header. `length` is that of the input, if it is known.
  NpyArray(std::unique_ptr<ByteSource> input, std::optional<std::int64_t> length);

  const std::vector<std::int64_t>& shape() const { return shape_; }
  std::int64_t count() const { return count_; }
  bool is_fortran_order() const { return is_fortran_order_; }
  /// What the items are, unless they are numbers that can be read.
  std::optional<std::string> foreign_kind() const;
  /// The same for the array, which also must have one or two dimensions.
  std::optional<std::string> foreign_array() const;
  /// Of a dense array; one dimension makes a column.
  ArrayInfo info() const;

  std::complex<double> next_value();
  std::int64_t next_integer();
  /// The only item, which must be a short string.
  std::string text();
  /// Skips the items that are left, and insists that the input ends behind them.
  void finish();

 private:
  void read_header();
  void parse_header(std::string_view header);
  std::uint64_t next_bits(std::size_t bytes);
  double next_real(std::size_t bytes);

  Lookahead input_;
  std::int64_t header_bytes_ = 0;
  std::string type_;  ///< as in the header, such as <f8
  char kind_ = '\0';
  std::size_t item_bytes_ = 0;
  bool is_big_endian_ = false;
  bool is_fortran_order_ = false;
  std::vector<std::int64_t> shape_;
  std::int64_t count_ = 1;
  std::int64_t bytes_left_ = 0;
};

void read_dense(NpyArray& array, ArrayTaker& taker);

}  // namespace rakes::io
