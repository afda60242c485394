// From plain arrays and functions to the library's matrices, vectors and solvers. No Python.
#pragma once

#include <Tpetra_Map_fwd.hpp>
#include <complex>
#include <cstdint>
#include <functional>
#include <memory>
#include <rakes/pencil.hpp>
#include <rakes/result.hpp>
#include <rakes/shifted_solver.hpp>
#include <vector>

#include "space/comm.hpp"

namespace rakes::python {

/// One rank's compressed rows, in the caller's memory. Columns are global.
template <class Index>
struct CompressedRows {
  const Index* offsets = nullptr;  ///< one more than there are rows
  const Index* columns = nullptr;
  const double* values = nullptr;  ///< two for each entry if complex
  std::size_t capacity = 0;        ///< the entries that both arrays have room for
  bool is_complex = false;
};

/// Replaces a block, stored column by column, with its image under a map or its adjoint.
using BlockMap = std::function<void(std::vector<double>& block, std::size_t columns, bool adjoint)>;

/// Contiguous blocks of rows, in the order of the ranks. Every member is collective.
class Distribution {
 public:
  Distribution(const space::Comm& comm, std::size_t local_rows);

  std::size_t local_rows() const { return local_rows_; }

  /// A copy. Columns may come in any order, and repeats are summed.
  /// Throws InputError for indices that do not describe a matrix.
  template <class Index>
  Matrix matrix(const CompressedRows<Index>& rows, const char* name) const;
  Matrix::Operator real_operator(BlockMap apply, bool has_transpose) const;
  ComplexVector vector(const std::complex<double>* values) const;

 private:
  space::Comm comm_;
  std::size_t local_rows_;
  Teuchos::RCP<const Tpetra::Map<>> map_;
};

std::shared_ptr<ShiftedSolver> shifted_solver(BlockMap solve);

}  // namespace rakes::python
