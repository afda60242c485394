#include <algorithm>
#include <rakes/shifted_solver.hpp>
#include <utility>

#include "shifted/inverse.hpp"
#include "shifted/stopwatch.hpp"

namespace rakes::shifted {
namespace {

using space::Block;

/// The scaled matrix is beta R (A - pole B) C, or -unit R B C at infinity, for diagonal R and C.
class UserInverse final : public Inverse {
 public:
  UserInverse(const space::ScaledPencil& pencil, const Pole& pole,
              std::shared_ptr<ShiftedSolver> solver)
      : pencil_(pencil),
        factor_(pole.beta == 0 ? -pencil.unit() : pole.beta),
        solver_(std::move(solver)) {}

  void apply(Block& rhs, Block& x, Side side) override {
    const space::Scaling& scaling = pencil_.scaling();
    divide(rhs, side == Side::plain ? scaling.a_rows : scaling.columns, factor_);
    x.set_zero();
    pencil_.comm().together([&] {
      if (side == Side::plain) {
        solver_->solve(rhs.tpetra(), x.tpetra());
      } else {
        solver_->solve_adjoint(rhs.tpetra(), x.tpetra());
      }
    });
    divide(x, side == Side::plain ? scaling.columns : scaling.a_rows, 1);
  }

  bool takes_blocks() const override { return solver_->takes_blocks(); }
  double megabytes() const override { return solver_->megabytes(); }

 private:
  static void divide(Block& x, const std::vector<double>& rows, double factor) {
    for (space::Index j = 0; j < x.columns(); ++j) {
      double* column = x.column(j);
      std::transform(rows.begin(), rows.end(), column, column,
                     [factor](double row, double value) { return value / (row * factor); });
    }
  }

  const space::ScaledPencil& pencil_;
  double factor_;
  std::shared_ptr<ShiftedSolver> solver_;
};

}  // namespace

std::unique_ptr<Inverse> UserInverses::make(const Pole& pole, Work& work) {
  const Stopwatch stopwatch(work.seconds.factorizations);
  ++work.counts.factorizations;
  std::shared_ptr<ShiftedSolver> solver;
  pencil_.comm().together([&] { solver = factory_(original_pole(pencil_, pole)); });
  if (pencil_.comm().any(solver == nullptr)) return nullptr;
  auto inverse = std::make_unique<UserInverse>(pencil_, pole, std::move(solver));
  if (std::exchange(must_try_adjoint_, false)) {
    Block rhs = Block::gaussian(pencil_.layout(), width_at(pencil_, pole), 0, 0);
    Block x(rhs.layout(), rhs.columns());
    inverse->apply(rhs, x, Side::adjoint);
  }
  return inverse;
}

}  // namespace rakes::shifted
