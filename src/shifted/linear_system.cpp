#include "shifted/linear_system.hpp"

#include <algorithm>
#include <rakes/error.hpp>

#include "shifted/direct_backend.hpp"

namespace rakes::shifted {

/// The matrix is the pencil (matrix, matrix) at the pole 0.
struct LinearSolver::Parts {
  explicit Parts(const Matrix& matrix) : pencil({matrix, matrix}) {}

  space::ScaledPencil pencil;
  Work work;
  std::unique_ptr<Backend> backend = make_direct_backend(pencil, {"", 1, true}, 1);
  std::unique_ptr<PoleSolver> factors = backend->prepare(Pole(0), work);
};

LinearSolver::LinearSolver(const Matrix& matrix) : parts_(std::make_unique<Parts>(matrix)) {
  if (!parts_->factors) throw Error("the matrix of a linear system is singular");
}

LinearSolver::~LinearSolver() = default;

std::vector<double> LinearSolver::solve(const std::vector<double>& rhs) {
  const space::ScaledPencil& pencil = parts_->pencil;
  space::Block b(pencil.layout(), 1);
  std::copy(rhs.begin(), rhs.end(), b.column(0));
  b.scale_rows(pencil.scaling().a_rows);
  space::Block x = parts_->factors->solve(b, 1, Side::plain, parts_->work);
  x.scale_rows(pencil.scaling().columns);
  return {x.column(0), x.column(0) + x.rows()};
}

}  // namespace rakes::shifted
