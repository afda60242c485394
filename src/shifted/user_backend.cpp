#include "shifted/inverse.hpp"
#include "shifted/iterative_backends.hpp"
#include "shifted/measured_solver.hpp"

namespace rakes::shifted {
namespace {

using space::Block;

/// Enough for a solver that gains one digit a call. A worse one should be a preconditioner.
constexpr int most_calls = 32;
/// Nothing is known of the cost, so it is taken to be that of sparse factors.
constexpr double assumed_entries_per_row = 100;

class UserCorrector final : public Corrector {
 public:
  explicit UserCorrector(std::unique_ptr<Inverse> inverse) : inverse_(std::move(inverse)) {}

  Step correct(const Block& residual, Side side, double, int) override {
    Block rhs = residual.copy(residual.columns());
    Step step{Block(rhs.layout(), rhs.columns())};
    inverse_->apply(rhs, step.x, side);
    return step;
  }
  const char* name() const override { return "refinement with Options::shifted_solver"; }
  bool solves_each_step() const override { return true; }
  double entries_per_row() const override { return assumed_entries_per_row; }
  bool takes_blocks() const override { return inverse_->takes_blocks(); }
  double megabytes() const override { return inverse_->megabytes(); }

 private:
  std::unique_ptr<Inverse> inverse_;
};

class UserBackend final : public Backend {
 public:
  UserBackend(const space::ScaledPencil& pencil, const Options& options)
      : inverses_(pencil, options.shifted_solver, options.left),
        pencil_(pencil),
        accuracy_(accuracy_for(options.tolerance, full_accuracy, most_calls)) {}

  std::unique_ptr<PoleSolver> prepare(const Pole& pole, Work& work) override {
    std::unique_ptr<Inverse> inverse = inverses_.make(pole, work);
    if (!inverse) return nullptr;
    return make_measured_solver(pencil_, pole, std::make_unique<UserCorrector>(std::move(inverse)),
                                accuracy_, work);
  }

 private:
  UserInverses inverses_;
  const space::ScaledPencil& pencil_;
  Accuracy accuracy_;
};

}  // namespace

std::unique_ptr<Backend> make_user_backend(const space::ScaledPencil& pencil,
                                           const Options& options) {
  return std::make_unique<UserBackend>(pencil, options);
}

}  // namespace rakes::shifted
