// The handle of a matrix, and what its makers share.
#pragma once

#include <rakes.h>

#include <functional>
#include <memory>
#include <rakes/pencil.hpp>

#include "space/block.hpp"

/// The members are in the order in which they must be made.
struct rakes_matrix {
  /// Collective. Keeps rakes' messages apart from the caller's.
  rakes_matrix(const rakes::space::Comm& callers, std::int64_t rows)
      : own(callers, 0), layout(rakes::space::Layout::contiguous(own.comm(), rows)) {}

  rakes::space::OwnedComm own;
  rakes::space::Layout layout;
  rakes::Matrix matrix;
};

namespace rakes::c {

/// The body of each function that makes a matrix: checks the arguments that they all have, and lets
/// `make` build it on the layout. Collective, and so must `make` be.
int make_matrix(MPI_Comm comm, std::int64_t rows, int scalar, rakes_matrix** matrix,
                const std::function<Matrix(const space::Layout&)>& make) noexcept;

}  // namespace rakes::c

// For the Fortran module, whose communicators are integers and whose arrays know their lengths.
extern "C" {
int rakes_fortran_csr(MPI_Fint comm, std::int64_t rows, int base, int index_bits,
                      const void* offsets, const void* columns, std::int64_t length, int scalar,
                      const double* values, rakes_matrix** matrix);
int rakes_fortran_operator(MPI_Fint comm, std::int64_t rows, int scalar, rakes_apply_fn apply,
                           rakes_apply_fn apply_adjoint, void* context, rakes_matrix** matrix);
}
