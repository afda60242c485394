#include "io/matrix_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rakes::io {
namespace {

using Symmetry = MatrixHeader::Symmetry;

// Both are low estimates, so that nothing that could be solved is refused.
constexpr double bytes_per_entry = 36;  // a triplet, and beside it the compressed row's copy
constexpr double bytes_per_row = 160;   // twenty real vectors, a small basis with its workspace

}  // namespace

std::vector<std::string> doubts_of(const MatrixHeader& header, const std::string& name,
                                   const std::string& storage_option) {
  const MatrixHeader::Doubts& doubts = header.doubts;
  std::vector<std::string> warnings;
  if (doubts.has_six_digits) {
    warnings.push_back(name +
                       " holds only six digits of each value, so the eigenvalues may have fewer. "
                       "PETSc's viewers 'binary' and 'ascii_matlab' keep all digits.");
  }
  if (doubts.has_single_precision) {
    warnings.push_back(name +
                       " holds single precision, so the eigenvalues have seven digits at most.");
  }
  if (doubts.may_be_hermitian) {
    warnings.push_back(
        fmt::format("{} holds one triangle of a complex matrix, and is read as symmetric. If it is "
                    "Hermitian, {}.",
                    name,
                    storage_option.empty() ? "write it whole"
                                           : fmt::format("give '{} hermitian'", storage_option)));
  }
  if (doubts.is_small_table) {
    warnings.push_back(
        name + (header.format == MatrixHeader::Format::triplets
                    ? " is read as triplets. If it is a dense matrix, put titles above its columns."
                    : " is read as a dense matrix. If it lists triplets, call its columns row, col "
                      "and value."));
  }
  if (doubts.points_may_group) {
    warnings.push_back(fmt::format(
        "Each point in {} is read as a decimal point, but might part thousands.", name));
  }
  return warnings;
}

void complete_entries(const MatrixHeader& header, Entries& entries) {
  // The batches that came before the first complex value have no imaginary parts.
  if (header.is_complex()) {
    entries.imag.insert(entries.imag.begin(), entries.real.size() - entries.imag.size(), 0.0);
  }
  if (header.first_index != 0) {
    for (std::int64_t& row : entries.rows) row -= header.first_index;
    for (std::int64_t& column : entries.columns) column -= header.first_index;
  }
  if (header.symmetry == Symmetry::general) return;
  const std::size_t stored = entries.rows.size();
  for (std::size_t k = 0; k < stored; ++k) {
    if (entries.rows[k] == entries.columns[k]) continue;
    const auto image =
        mirror_image(header.symmetry, {entries.real[k], header.is_complex() ? entries.imag[k] : 0});
    entries.rows.push_back(entries.columns[k]);
    entries.columns.push_back(entries.rows[k]);
    entries.real.push_back(image.real());
    if (header.is_complex()) entries.imag.push_back(image.imag());
  }
}

std::optional<std::string> shape_fault(std::int64_t rows, std::int64_t columns) {
  if (rows != columns) {
    return fmt::format("the matrix is {} ({} x {}), but a pencil needs square matrices",
                       std::min(rows, columns) == 1 ? "a vector" : "rectangular", rows, columns);
  }
  if (rows == 0) return "the matrix has no rows";
  return std::nullopt;
}

std::optional<std::string> take_columns(MatrixHeader& header, std::int64_t columns,
                                        const Capacity& capacity) {
  if (!capacity.allows_rectangle) return shape_fault(header.size, columns);
  if (header.size == 0 || columns == 0) return "the matrix has no rows or no columns";
  header.width = columns == header.size ? 0 : columns;
  return std::nullopt;
}

std::optional<std::string> capacity_fault(const MatrixHeader& header, const Capacity& capacity) {
  // The zeros of an array are not stored, so its entries may need no memory at all.
  const bool is_array = header.layout == MatrixHeader::Layout::array;
  const std::int64_t order = std::max(header.size, header.width);
  const double needed = bytes_per_row * static_cast<double>(order) +
                        (is_array ? 0 : bytes_per_entry * static_cast<double>(header.entries));
  if (needed > capacity.memory_bytes) {
    constexpr double gigabyte = 1e9;
    return fmt::format(
        "a matrix of order {} with {} entries needs at least {:.3g} GB of memory, but there are "
        "{:.3g} GB",
        order, header.entries, needed / gigabyte, capacity.memory_bytes / gigabyte);
  }
  if (capacity.check_order) capacity.check_order(header.size);
  return std::nullopt;
}

void check_diagonal(Symmetry symmetry, std::complex<double> value, const LineReader& lines) {
  if (mirror_image(symmetry, value) == value) return;
  lines.fail(symmetry == Symmetry::skew_symmetric
                 ? "the diagonal of a skew-symmetric matrix must be zero"
                 : "the diagonal of a Hermitian matrix must be real");
}

void TriangleLines::check(const std::string& name) const {
  const auto [first, second] = std::minmax(below, above);
  if (second == no_line) return;
  fail_at(name, second,
          fmt::format("both triangles hold entries (here and on line {}), but the header's "
                      "symmetry implies one from the other; keep one, or declare no symmetry",
                      first));
}

}  // namespace rakes::io
