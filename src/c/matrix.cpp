#include "c/matrix.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "c/guard.hpp"
#include "c/runtime.hpp"
#include "space/tpetra.hpp"

namespace rakes::c {
namespace {

constexpr std::int64_t most_rows = std::numeric_limits<space::LocalId>::max();
constexpr std::int64_t unknown_length = std::numeric_limits<std::int64_t>::max();

space::Comm checked(MPI_Comm comm) {
  if (comm == MPI_COMM_NULL) throw InputError("the communicator is MPI_COMM_NULL");
  int is_inter = 0;
  space::check_mpi(MPI_Comm_test_inter(comm, &is_inter));
  if (is_inter != 0) throw InputError("the communicator is an intercommunicator");
  return space::Comm(comm);
}

/// The caller's arrays. Messages count rows and columns from `base`, as the caller does.
template <class Index>
struct Csr {
  int base;
  const Index* offsets;
  const Index* columns;
  int scalar;
  const double* values;
  /// Of the shorter of `columns` and `values`.
  std::int64_t length = unknown_length;

  std::vector<std::size_t> checked_offsets(const space::Layout& layout) const {
    if (base != 0 && base != 1) {
      throw InputError(fmt::format("'base' must be 0 or 1, but it is {}", base));
    }
    std::vector<std::size_t> result(static_cast<std::size_t>(layout.local_size()) + 1);
    if (layout.local_size() == 0) return result;
    const int rank = layout.comm().rank();
    if (required(offsets, "offsets") != base) {
      throw InputError(fmt::format("the first offset on rank {} must be the base {}, but it is {}",
                                   rank, base, offsets[0]));
    }
    for (space::Index i = 0; i < layout.local_size(); ++i) {
      if (offsets[i + 1] < offsets[i]) {
        throw InputError(fmt::format("the offsets fall from {} to {} in row {}", offsets[i],
                                     offsets[i + 1], layout.global_id(i) + base));
      }
      result[static_cast<std::size_t>(i) + 1] = static_cast<std::size_t>(offsets[i + 1] - base);
    }
    if (static_cast<std::int64_t>(result.back()) > length) {
      throw InputError(fmt::format(
          "the offsets on rank {} ask for {} entries, but the columns or the values have only {}",
          rank, result.back(), length));
    }
    if (result.back() > 0 && columns == nullptr) refuse_null("columns");
    if (result.back() > 0 && values == nullptr) refuse_null("values");
    return result;
  }

  /// Collective.
  Matrix assemble(const space::Layout& layout) const {
    const auto width = static_cast<std::size_t>(scalar);
    std::vector<std::size_t> starts;
    std::vector<space::GlobalId> ids;
    std::vector<std::vector<double>> parts(width);
    layout.comm().together([&] {
      starts = checked_offsets(layout);
      ids.resize(starts.back());
      for (std::vector<double>& part : parts) part.resize(starts.back());
      for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
        const std::int64_t row = layout.global_id(static_cast<space::Index>(i)) + base;
        for (std::size_t k = starts[i]; k < starts[i + 1]; ++k) {
          if (columns[k] < base || columns[k] - base >= layout.size()) {
            throw InputError(fmt::format("row {} has the column {}, outside {} to {}", row,
                                         columns[k], base, layout.size() - 1 + base));
          }
          ids[k] = static_cast<space::GlobalId>(columns[k] - base);
          for (std::size_t j = 0; j < width; ++j) {
            parts[j][k] = values[width * k + j];
            if (std::isfinite(parts[j][k])) continue;
            throw InputError(
                fmt::format("the entry in row {} and column {} is NaN or Inf", row, columns[k]));
          }
        }
      }
    });
    const Matrix::Part real = space::matrix_from_rows(layout.map(), starts, ids, parts.front());
    if (scalar == RAKES_REAL) return real;
    return Matrix::complex(real, space::matrix_from_rows(layout.map(), starts, ids, parts.back()));
  }
};

template <class Index>
int from_csr(MPI_Comm comm, std::int64_t rows, const Csr<Index>& csr, rakes_matrix** matrix) {
  return make_matrix(comm, rows, csr.scalar, matrix,
                     [&csr](const space::Layout& layout) { return csr.assemble(layout); });
}

/// Without MPI a handle cannot be converted, and make_matrix() says so before it looks at it.
MPI_Comm from_fortran(MPI_Fint comm) {
  return guarded(require_runtime) == RAKES_OK ? MPI_Comm_f2c(comm) : MPI_COMM_NULL;
}

}  // namespace

int make_matrix(MPI_Comm comm, std::int64_t rows, int scalar, rakes_matrix** matrix,
                const std::function<Matrix(const space::Layout&)>& make) noexcept {
  if (matrix != nullptr) *matrix = nullptr;
  return guarded([&] {
    require_runtime();
    const space::Comm ranks = checked(comm);
    ranks.together([&] {
      required(matrix, "matrix");
      check_scalar(scalar);
      if (rows >= 0 && rows <= most_rows) return;
      throw InputError(fmt::format("'rows' must be from 0 to {}, but on rank {} it is {}",
                                   most_rows, ranks.rank(), rows));
    });
    if (ranks.min(scalar) != ranks.max(scalar)) {
      throw InputError("the matrix is real on some ranks and complex on others");
    }
    const std::int64_t size = ranks.sum(rows);
    if (size == 0) throw InputError("the matrix has no rows on any rank");
    if (size > std::numeric_limits<space::GlobalId>::max()) {
      throw InputError(fmt::format("an order of {} exceeds the indices of this Trilinos", size));
    }
    auto handle = std::make_unique<rakes_matrix>(ranks, rows);
    handle->matrix = make(handle->layout);
    *matrix = handle.release();
  });
}

}  // namespace rakes::c

using namespace rakes::c;

int rakes_matrix_from_csr32(MPI_Comm comm, int64_t rows, int base, const int32_t* offsets,
                            const int32_t* columns, int scalar, const double* values,
                            rakes_matrix** matrix) {
  return from_csr<int32_t>(comm, rows, {base, offsets, columns, scalar, values}, matrix);
}

int rakes_matrix_from_csr64(MPI_Comm comm, int64_t rows, int base, const int64_t* offsets,
                            const int64_t* columns, int scalar, const double* values,
                            rakes_matrix** matrix) {
  return from_csr<int64_t>(comm, rows, {base, offsets, columns, scalar, values}, matrix);
}

void rakes_matrix_destroy(rakes_matrix* matrix) {
  if (has_runtime()) delete matrix;
}

int rakes_fortran_csr(MPI_Fint comm, int64_t rows, int base, int index_bits, const void* offsets,
                      const void* columns, int64_t length, int scalar, const double* values,
                      rakes_matrix** matrix) {
  const auto with = [&](auto index) {
    using Index = decltype(index);
    return from_csr<Index>(from_fortran(comm), rows,
                           {base, static_cast<const Index*>(offsets),
                            static_cast<const Index*>(columns), scalar, values, length},
                           matrix);
  };
  return index_bits == 32 ? with(int32_t{}) : with(int64_t{});
}

int rakes_fortran_operator(MPI_Fint comm, int64_t rows, int scalar, rakes_apply_fn apply,
                           rakes_apply_fn apply_adjoint, void* context, rakes_matrix** matrix) {
  return rakes_matrix_from_operator(from_fortran(comm), rows, scalar, apply, apply_adjoint, context,
                                    matrix);
}
