// Between plain arrays and Tpetra objects, so that readers, writers and generators need not parse
// Tpetra's headers.
#pragma once

#include <complex>
#include <cstdint>
#include <rakes/pencil.hpp>
#include <rakes/result.hpp>
#include <vector>

#include "space/comm.hpp"
#include "space/runtime.hpp"

namespace rakes::space {

/// One rank's share of the entries of a square matrix. Indices are global and start at 0.
struct Triplets {
  std::int64_t size = 0;    ///< the order of the matrix; the same on every rank
  bool is_complex = false;  ///< the same on every rank
  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> columns;
  std::vector<double> real;
  std::vector<double> imag;  ///< empty unless is_complex
};

/// The first row that assemble() gives to a rank; for rank == ranks, the order of the matrix.
std::int64_t first_row(std::int64_t size, int ranks, int rank);

/// Collective. Builds the matrix on contiguous, even blocks of rows. Any rank may hold any entry;
/// duplicates are summed and explicit zeros kept. The communicator must outlive the matrix.
Matrix assemble(const Comm& comm, Triplets entries);

/// The entries in this rank's rows, row by row, with the matrix's own global indices.
Triplets local_triplets(const Matrix& matrix);

/// This rank's entries of a vector, in the order of its map.
std::vector<std::complex<double>> local_values(const ComplexVector& vector);

/// Collective. The entries whose global indices assemble() would give to this rank, in ascending
/// order. Throws InputError unless the indices run from 0.
std::vector<std::complex<double>> values_by_index(const Comm& comm, const ComplexVector& vector);

}  // namespace rakes::space
