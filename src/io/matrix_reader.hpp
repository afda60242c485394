// What the readers of all matrix formats share: their results, their interface and their checks.
// No MPI.
#pragma once

#include <complex>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "io/line_reader.hpp"

namespace rakes::io {

/// Entries of a matrix in any order, duplicates included. Place k of each array is entry k.
struct Entries {
  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> columns;
  std::vector<double> real;
  std::vector<double> imag;  ///< empty for a real matrix
};

/// What a file says of its matrix. Plain data, so that it can be broadcast.
struct MatrixHeader {
  enum class Format {
    matrix_market,
    harwell_boeing,
    petsc_32,
    petsc_64,
    triplets,
    dense_table,
    freefem,
    petsc_ascii,
    petsc_matlab,
    matlab,
    npy,
    npz
  };
  enum class Layout { coordinate, array };
  enum class Field { real, integer, complex, pattern };
  enum class Symmetry { general, symmetric, skew_symmetric, hermitian };

  /// Triplets have no header, so their indices must speak for them; see settle_triplets().
  struct Survey {
    std::int64_t lowest_index = std::numeric_limits<std::int64_t>::max();
    std::int64_t highest_row = 0;
    std::int64_t highest_column = 0;
    bool may_start_with_size = false;
  };

  /// Where the file may not mean what it says; see doubts_of().
  struct Doubts {
    bool has_six_digits = false;
    bool has_single_precision = false;
    bool may_be_hermitian = false;  ///< one triangle, with a real diagonal, is read as symmetric
    bool is_small_table = false;    ///< it may be triplets or a dense matrix
    bool points_may_group = false;  ///< 1.234 may be 1234
  };

  Format format = Format::matrix_market;
  Layout layout = Layout::coordinate;
  Field field = Field::real;
  Symmetry symmetry = Symmetry::general;
  bool is_gzipped = false;
  std::int64_t size = 0;         ///< the order of the matrix, or the rows of a rectangular one
  std::int64_t width = 0;        ///< the columns of a rectangular matrix; zero for a square one
  std::int64_t entries = 0;      ///< those that the file stores
  std::int64_t size_line = 0;    ///< the number of the line that gives the size
  std::int64_t first_index = 0;  ///< of the indices that the reader hands out
  Survey survey;
  Doubts doubts;

  bool is_complex() const { return field == Field::complex; }
  std::int64_t columns() const { return width > 0 ? width : size; }
};

/// What a header's promises are held against, before anything is allocated for them.
struct Capacity {
  /// The length of the file, when its content is stored as it is.
  std::optional<std::int64_t> file_bytes = std::nullopt;
  /// Over all ranks.
  double memory_bytes = std::numeric_limits<double>::infinity();
  /// The caller's own limit, if any. It sees the order as soon as that is known, and may throw.
  std::function<void(std::int64_t order)> check_order = nullptr;
  int ranks = 1;
  /// Heeded by the readers that call take_columns().
  bool allows_rectangle = false;

  double process_bytes() const { return memory_bytes / ranks; }
};

/// Its square still fits in 63 bits.
inline constexpr std::int64_t max_dense_order = 3'000'000'000;

/// A file whose header has been read. Every fault is an InputError that names the file.
class MatrixReader {
 public:
  static constexpr std::int64_t no_limit = std::numeric_limits<std::int64_t>::max();

  MatrixReader() = default;
  virtual ~MatrixReader() = default;
  MatrixReader(const MatrixReader&) = delete;
  MatrixReader& operator=(const MatrixReader&) = delete;

  /// The order of triplets, the field of a table or of FreeFEM's file, and the doubts are known
  /// only once the entries have been read.
  const MatrixHeader& header() const { return header_; }

  /// Appends up to `limit` stored entries, and returns false once the file has ended. A format
  /// that stores all indices first gives them first. Its values then come in batches of the same
  /// sizes, so that a caller can deal each batch out as it comes.
  virtual bool read(Entries& entries, std::int64_t limit) = 0;

 protected:
  MatrixHeader header_;
};

/// Gives earlier entries their imaginary parts, if the header has only now become complex.
inline void append_entry(const MatrixHeader& header, Entries& entries, std::int64_t row,
                         std::int64_t column, std::complex<double> value) {
  if (header.is_complex()) {
    entries.imag.resize(entries.real.size());
    entries.imag.push_back(value.imag());
  }
  entries.rows.push_back(row);
  entries.columns.push_back(column);
  entries.real.push_back(value.real());
}

/// The warnings about a file that has been read. `storage_option` is what a user would give to
/// say what one triangle stands for, if there is such an option.
std::vector<std::string> doubts_of(const MatrixHeader& header, const std::string& name,
                                   const std::string& storage_option = "");

/// Turns stored entries into those of the matrix: counted from 0, and with their mirror images.
void complete_entries(const MatrixHeader& header, Entries& entries);

/// Why no pencil can come of a matrix of this shape, if that is so.
std::optional<std::string> shape_fault(std::int64_t rows, std::int64_t columns);

/// Notes the columns in a header that has its rows, or says why that shape is refused.
std::optional<std::string> take_columns(MatrixHeader& header, std::int64_t columns,
                                        const Capacity& capacity);

/// Why the header's matrix is too large, if it is.
std::optional<std::string> capacity_fault(const MatrixHeader& header, const Capacity& capacity);

/// The entry that the symmetry implies across the diagonal.
inline std::complex<double> mirror_image(MatrixHeader::Symmetry symmetry,
                                         std::complex<double> value) {
  if (symmetry == MatrixHeader::Symmetry::skew_symmetric) return -value;
  return symmetry == MatrixHeader::Symmetry::hermitian ? std::conj(value) : value;
}

/// Blames the current line unless a diagonal entry is its own mirror image.
void check_diagonal(MatrixHeader::Symmetry symmetry, std::complex<double> value,
                    const LineReader& lines);

/// The first lines with an entry on either side of the diagonal, in a file with a symmetry.
struct TriangleLines {
  static constexpr std::int64_t no_line = std::numeric_limits<std::int64_t>::max();

  std::int64_t below = no_line;
  std::int64_t above = no_line;

  void note(std::int64_t row, std::int64_t column, std::int64_t line) {
    std::int64_t& first = row > column ? below : above;
    if (row != column && line < first) first = line;
  }
  /// Throws InputError if both triangles hold entries.
  void check(const std::string& name) const;
};

}  // namespace rakes::io
