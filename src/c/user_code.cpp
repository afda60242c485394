#include "c/user_code.hpp"

#include <algorithm>
#include <rakes/shifted_solver.hpp>

#include "c/guard.hpp"
#include "c/matrix.hpp"
#include "space/tpetra.hpp"

namespace rakes::c {
namespace {

using space::MultiVector;

/// Products of the caller's operator with real vectors.
///
/// The solver wants a complex operator as two real ones, and applies both to the same vectors in
/// turn. One complex product holds both answers, so the real part keeps it for the imaginary part.
class Products {
 public:
  Products(const space::Layout& layout, int scalar, rakes_apply_fn apply,
           rakes_apply_fn apply_adjoint, void* context)
      : layout_(layout),
        width_(static_cast<std::size_t>(scalar)),
        apply_(apply),
        apply_adjoint_(apply_adjoint),
        context_(context) {}

  const space::Layout& layout() const { return layout_; }
  bool has_adjoint() const { return apply_adjoint_ != nullptr; }

  /// Collective. y = alpha P x + beta y, where P is the real (0) or the imaginary (1) part, or its
  /// transpose.
  void apply(std::size_t part, const MultiVector& x, MultiVector& y, bool transposes, double alpha,
             double beta) {
    const std::size_t rows = x.getLocalLength();
    const std::size_t count = x.getNumVectors();
    std::vector<double> input(width_ * rows * count);
    for (std::size_t j = 0; j < count; ++j) {
      const auto column = x.getData(j);
      const double* values = column.getRawPtr();
      for (std::size_t i = 0; i < rows; ++i) input[width_ * (j * rows + i)] = values[i];
    }
    if (part == 0 || layout_.comm().any(transposes != is_adjoint_ || input != input_)) {
      multiply(std::move(input), count, transposes);
    }
    // The adjoint holds the transpose of the imaginary part with a minus.
    if (part == 1 && transposes) alpha = -alpha;
    for (std::size_t j = 0; j < count; ++j) {
      const auto column = y.getDataNonConst(j);
      double* values = column.getRawPtr();
      for (std::size_t i = 0; i < rows; ++i) {
        const double product = alpha * output_[width_ * (j * rows + i) + part];
        values[i] = beta == 0 ? product : product + beta * values[i];
      }
    }
  }

 private:
  void multiply(std::vector<double> input, std::size_t count, bool is_adjoint) {
    input_.clear();
    output_.assign(input.size(), 0.0);
    const rakes_apply_fn callback = is_adjoint ? apply_adjoint_ : apply_;
    const std::size_t stride = width_ * static_cast<std::size_t>(layout_.local_size());
    for (std::size_t j = 0; j < count; ++j) {
      // No rank may go on to the next product, and wait there for one that has failed.
      layout_.comm().together([&] {
        if (callback == nullptr) refuse_null("apply_adjoint");
        check_callback(is_adjoint ? "apply_adjoint" : "apply",
                       callback(context_, layout_.local_size(), input.data() + j * stride,
                                output_.data() + j * stride));
      });
    }
    input_ = std::move(input);
    is_adjoint_ = is_adjoint;
  }

  space::Layout layout_;
  std::size_t width_;
  rakes_apply_fn apply_;
  rakes_apply_fn apply_adjoint_;
  void* context_;
  std::vector<double> input_;
  std::vector<double> output_;
  bool is_adjoint_ = false;
};

class OperatorPart final : public Tpetra::Operator<> {
 public:
  OperatorPart(std::shared_ptr<Products> products, std::size_t part)
      : products_(std::move(products)), part_(part) {}

  Teuchos::RCP<const space::Map> getDomainMap() const override { return products_->layout().map(); }
  Teuchos::RCP<const space::Map> getRangeMap() const override { return getDomainMap(); }
  bool hasTransposeApply() const override { return products_->has_adjoint(); }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, double alpha,
             double beta) const override {
    products_->apply(part_, x, y, mode != Teuchos::NO_TRANS, alpha, beta);
  }

 private:
  std::shared_ptr<Products> products_;
  std::size_t part_;
};

class UserSolver final : public ShiftedSolver {
 public:
  UserSolver(const SolverCallbacks& callbacks, std::complex<double> pole) : callbacks_(callbacks) {
    check_callback("factorize",
                   callbacks.factorize(callbacks.context, pole.real(), pole.imag(), &factors_));
  }
  ~UserSolver() override {
    if (callbacks_.release != nullptr) callbacks_.release(callbacks_.context, factors_.data);
  }
  UserSolver(const UserSolver&) = delete;
  UserSolver& operator=(const UserSolver&) = delete;

  bool is_singular() const { return factors_.is_singular != 0; }
  double megabytes() const override { return std::max(0.0, factors_.megabytes); }

  void solve(const Vector& rhs, Vector& x) override { call("solve", callbacks_.solve, rhs, x); }

  void solve_adjoint(const Vector& rhs, Vector& x) override {
    if (callbacks_.solve_adjoint == nullptr) {
      throw InputError("left eigenvectors need 'solve_adjoint', which is NULL");
    }
    call("solve_adjoint", callbacks_.solve_adjoint, rhs, x);
  }

 private:
  void call(const char* name, rakes_solve_fn callback, const Vector& rhs, Vector& x) const {
    const std::size_t rows = rhs.getLocalLength();
    const std::size_t width = rhs.getNumVectors();
    std::vector<double> input(width * rows);
    std::vector<double> output(width * rows);
    for (std::size_t j = 0; j < width; ++j) {
      const auto column = rhs.getData(j);
      const double* values = column.getRawPtr();
      for (std::size_t i = 0; i < rows; ++i) input[width * i + j] = values[i];
    }
    check_callback(name, callback(callbacks_.context, factors_.data, static_cast<int64_t>(rows),
                                  static_cast<int>(width), input.data(), output.data()));
    for (std::size_t j = 0; j < width; ++j) {
      const auto column = x.getDataNonConst(j);
      double* values = column.getRawPtr();
      for (std::size_t i = 0; i < rows; ++i) values[i] = output[width * i + j];
    }
  }

  SolverCallbacks callbacks_;
  rakes_factors factors_{};
};

}  // namespace

ShiftedSolverFactory factory_of(const SolverCallbacks& callbacks, const space::Comm& comm) {
  if (callbacks.factorize == nullptr) return nullptr;
  return [callbacks, comm](std::complex<double> pole) {
    std::shared_ptr<UserSolver> solver;
    comm.together([&] { solver = std::make_shared<UserSolver>(callbacks, pole); });
    // All ranks release at the same point, since that may be collective.
    if (comm.any(solver->is_singular())) solver.reset();
    return solver;
  };
}

}  // namespace rakes::c

int rakes_matrix_from_operator(MPI_Comm comm, int64_t rows, int scalar, rakes_apply_fn apply,
                               rakes_apply_fn apply_adjoint, void* context, rakes_matrix** matrix) {
  using namespace rakes::c;
  const auto make = [&](const rakes::space::Layout& layout) {
    layout.comm().together([&] {
      if (apply == nullptr) refuse_null("apply");
    });
    if (layout.comm().any(apply_adjoint == nullptr)) apply_adjoint = nullptr;
    const auto products = std::make_shared<Products>(layout, scalar, apply, apply_adjoint, context);
    const auto part = [&](std::size_t index) -> rakes::Matrix::Operator {
      return Teuchos::rcp(new OperatorPart(products, index));
    };
    return scalar == RAKES_REAL ? rakes::Matrix::matrix_free(part(0))
                                : rakes::Matrix::matrix_free(part(0), part(1));
  };
  return make_matrix(comm, rows, scalar, matrix, std::cref(make));
}
