#include <algorithm>
#include <array>
#include <rakes/error.hpp>

#include "shifted/belos_settings.hpp"
#include "shifted/diagonal_solver.hpp"
#include "shifted/gmres.hpp"
#include "shifted/inverse.hpp"
#include "shifted/iterative_backends.hpp"
#include "shifted/measured_solver.hpp"
#include "shifted/shifted_matrix.hpp"
#include "shifted/stopwatch.hpp"

namespace rakes::shifted {
namespace {

using space::Block;
using space::Index;

/// Restarts slow GMRES down, so a cycle is as long as this much memory allows, within the limits.
constexpr double cycle_megabytes = 256;
constexpr double shortest_cycle = 40;
constexpr double longest_cycle = 300;
/// From about this degree, orthogonalisation costs less than the products.
constexpr int usual_degree = 24;
constexpr std::uint64_t polynomial_seed = 0x706f6c79;
/// Entries read per row: by a product, and by the rest of an iteration.
constexpr double product_entries = 15;
constexpr double iteration_entries = 100;
/// The vectors that the products and the preconditioner of one pole keep.
constexpr double kept_vectors = 10;

void copy_to(const Block& x, double* array) {
  for (Index j = 0; j < x.columns(); ++j) std::copy_n(x.column(j), x.rows(), array + j * x.rows());
}

void copy_from(const double* array, Block& x) {
  for (Index j = 0; j < x.columns(); ++j) std::copy_n(array + j * x.rows(), x.rows(), x.column(j));
}

std::vector<double> array_of(const Block& x) {
  std::vector<double> array(static_cast<std::size_t>(x.rows() * x.columns()));
  copy_to(x, array.data());
  return array;
}

class GmresCorrector final : public Corrector {
 public:
  /// Without an inverse, the preconditioner is a polynomial or none.
  GmresCorrector(const space::ScaledPencil& pencil, const Pole& pole, const BelosSettings& settings,
                 std::unique_ptr<Inverse> inverse)
      : pencil_(pencil),
        pole_(pole),
        width_(width_at(pencil, pole)),
        degree_(settings.preconditioner == Preconditioner::polynomial
                    ? settings.degree.value_or(usual_degree)
                    : 0),
        verbosity_(settings.verbosity),
        inverse_(std::move(inverse)) {
    // Flexible GMRES keeps two vectors an iteration.
    const double affordable = cycle_megabytes / (2 * pencil.comm().max(vector_megabytes()));
    cycle_length_ = settings.cycle_length.value_or(
        static_cast<int>(std::clamp(affordable, shortest_cycle, longest_cycle)));
  }

  Step correct(const Block& residual, Side side, double reduction, int most_iterations) override {
    std::optional<System>& system = systems_[side == Side::plain ? 0 : 1];
    if (!system) system = system_on(side);
    Block rhs = residual.copy(width_);
    rhs.scale_rows(system->weights);
    const Cycle cycle = gmres_cycle(system->real, system->preconditioner, array_of(rhs), reduction,
                                    std::min(most_iterations, cycle_length_), verbosity_);
    Step step{Block(pencil_.layout(), width_), cycle.iterations, cycle.has_converged};
    copy_from(cycle.x.data(), step.x);
    return step;
  }
  const char* name() const override { return "GMRES"; }
  bool solves_each_step() const override { return false; }
  double entries_per_row() const override {
    return iteration_entries + product_entries * (degree_ + 1);
  }
  double megabytes() const override {
    return kept_vectors * vector_megabytes() + (inverse_ ? inverse_->megabytes() : 0);
  }

 private:
  struct System {
    RealSystem real;
    LinearMap preconditioner;
    std::vector<double> weights;  ///< of the rows of `real`
  };

  double vector_megabytes() const {
    return 8e-6 * static_cast<double>(width_ * pencil_.layout().local_size());
  }

  System system_on(Side side) const {
    const space::Layout& layout = pencil_.layout();
    const std::vector<double> weights = row_weights(pencil_, pole_, side);
    const auto matrix = std::make_shared<ShiftedMatrix>(pencil_, pole_, side, weights);
    const RealSystem real{pencil_.comm(), width_ * pencil_.size(),
                          [matrix](const double* x, double* y) { matrix->apply(x, y); }};
    if (!inverse_) {
      const auto random = [&](std::uint64_t stream) {
        return array_of(Block::gaussian(layout, width_, polynomial_seed, stream));
      };
      return {real, gmres_polynomial(real, random(0), random(1), degree_), weights};
    }
    const auto in = std::make_shared<Block>(layout, width_);
    const auto out = std::make_shared<Block>(layout, width_);
    const std::vector<double> reciprocals = space::reciprocals(weights);
    const auto precondition = [inverse = inverse_.get(), in, out, side, reciprocals](
                                  const double* x, double* y) {
      copy_from(x, *in);
      in->scale_rows(reciprocals);
      inverse->apply(*in, *out, side);
      copy_to(*out, y);
    };
    return {real, precondition, weights};
  }

  const space::ScaledPencil& pencil_;
  Pole pole_;
  Index width_;
  int degree_;
  int verbosity_;
  int cycle_length_ = 0;
  std::unique_ptr<Inverse> inverse_;
  std::array<std::optional<System>, 2> systems_;
};

class BelosBackend final : public Backend {
 public:
  BelosBackend(const space::ScaledPencil& pencil, const Options& options)
      : pencil_(pencil),
        settings_(read_belos_settings(options.solver_parameters)),
        accuracy_(accuracy_for(options.tolerance, settings_.backward_error.value_or(full_accuracy),
                               settings_.most_iterations)) {
    Preconditioner& kind = settings_.preconditioner;
    if (options.preconditioner) {
      if (kind != Preconditioner::automatic) {
        throw InputError("give a preconditioner or choose one in the solver parameters, not both");
      }
      users_.emplace(pencil, options.preconditioner, options.left);
    } else if (kind == Preconditioner::automatic) {
      kind = pencil.has_entries() ? Preconditioner::ifpack2 : Preconditioner::polynomial;
    } else if (kind == Preconditioner::ifpack2 && !pencil.has_entries()) {
      throw InputError(
          "Ifpack2 needs the entries of A and B, but the pencil is matrix-free: give "
          "Options::preconditioner, or the \"Prec Type\" Polynomial or None");
    }
  }

  std::unique_ptr<PoleSolver> prepare(const Pole& pole, Work& work) override {
    if (pole.beta == 0 && pencil_.b_is_diagonal() && !pencil_.has_entries() && !users_)
      return make_diagonal_solver(pencil_);
    std::unique_ptr<Inverse> inverse;
    if (users_) {
      inverse = users_->make(pole, work);
      if (!inverse) return nullptr;
    } else {
      const Stopwatch stopwatch(work.seconds.factorizations);
      ++work.counts.factorizations;
      if (settings_.preconditioner == Preconditioner::ifpack2) {
        inverse = make_ifpack2_inverse(pencil_, pole, settings_.ifpack2_type, settings_.ifpack2);
      }
    }
    return make_measured_solver(
        pencil_, pole,
        std::make_unique<GmresCorrector>(pencil_, pole, settings_, std::move(inverse)), accuracy_,
        work);
  }

 private:
  const space::ScaledPencil& pencil_;
  BelosSettings settings_;
  Accuracy accuracy_;
  std::optional<UserInverses> users_;
};

}  // namespace

std::unique_ptr<Backend> make_belos_backend(const space::ScaledPencil& pencil,
                                            const Options& options) {
  return std::make_unique<BelosBackend>(pencil, options);
}

}  // namespace rakes::shifted
