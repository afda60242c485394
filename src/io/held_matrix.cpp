#include "io/held_matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <rakes/error.hpp>

namespace rakes::io {
namespace {

// An entry is held here and once more by the caller.
constexpr double bytes_per_entry = 48;

}  // namespace

HeldMatrix::HeldMatrix(MatrixHeader::Format format, const Capacity& capacity)
    : ArrayTaker(capacity.process_bytes()), capacity_(capacity) {
  header_.format = format;
}

bool HeldMatrix::suits(const ArrayInfo& array) const {
  // A number beside the matrix is a parameter.
  if (capacity_.allows_rectangle) {
    return std::min(array.rows, array.columns) > 0 && std::max(array.rows, array.columns) > 1;
  }
  return array.rows == array.columns && array.rows > 1;
}

void HeldMatrix::set_shape(std::int64_t rows, std::int64_t columns) {
  header_.size = rows;
  if (const auto fault = take_columns(header_, columns, capacity_)) throw InputError(*fault);
  if (header_.layout == MatrixHeader::Layout::array) {
    if (const std::int64_t order = std::max(rows, columns); order > max_dense_order) {
      throw InputError(fmt::format("no file can hold a dense array of order {}", order));
    }
    header_.entries = rows * columns;
  }
  if (const auto fault = capacity_fault(header_, capacity_)) throw InputError(*fault);
}

void HeldMatrix::prepare(const ArrayInfo& array) {
  if (!array.is_sparse) set_dense();
  if (array.is_complex) header_.field = MatrixHeader::Field::complex;
  header_.doubts.has_single_precision = array.is_single_precision;
  header_.entries = array.sparse_entries;
  set_shape(array.rows, array.columns);
  check_room(fmt::format("a matrix with {} entries", array.sparse_entries),
             bytes_per_entry * static_cast<double>(array.sparse_entries), memory_bytes());
  if (array.is_sparse) header_.entries = 0;
}

void HeldMatrix::store(std::int64_t row, std::int64_t column, std::complex<double> value) {
  append(row, column, value, false);
}

void HeldMatrix::append(std::int64_t row, std::int64_t column, std::complex<double> value,
                        bool is_complex) {
  if (held_.rows.size() == held_.rows.capacity()) {
    check_room(fmt::format("a matrix with over {} entries", held_.rows.size()),
               bytes_per_entry * static_cast<double>(held_.rows.size()), memory_bytes());
  }
  if (is_complex) header_.field = MatrixHeader::Field::complex;
  if (header_.layout == MatrixHeader::Layout::coordinate) {
    ++header_.entries;
  } else if (value == 0.0) {
    return;
  }
  append_entry(header_, held_, row, column, value);
}

void HeldMatrix::close(std::int64_t rows, std::int64_t columns, std::int64_t first_row,
                       std::int64_t first_column) {
  // Only a square shape tells a table's numbered margins from its entries.
  capacity_.allows_rectangle = false;
  set_shape(rows - first_row, columns - first_column);
  if (header_.is_complex()) held_.imag.resize(held_.real.size());
  if (first_row == 0 && first_column == 0) return;
  Entries kept;
  for (std::size_t k = 0; k < held_.rows.size(); ++k) {
    if (held_.rows[k] < first_row || held_.columns[k] < first_column) continue;
    append_entry(header_, kept, held_.rows[k] - first_row, held_.columns[k] - first_column,
                 {held_.real[k], header_.is_complex() ? held_.imag[k] : 0});
  }
  held_ = std::move(kept);
}

bool HeldMatrix::read(Entries& entries, std::int64_t limit) {
  const std::size_t end =
      given_ + std::min(held_.rows.size() - given_, static_cast<std::size_t>(limit));
  for (; given_ < end; ++given_) {
    append_entry(header_, entries, held_.rows[given_], held_.columns[given_],
                 {held_.real[given_], header_.is_complex() ? held_.imag[given_] : 0});
  }
  return given_ < held_.rows.size();
}

}  // namespace rakes::io
