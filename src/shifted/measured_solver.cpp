#include "shifted/measured_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "shifted/inverse.hpp"
#include "shifted/stopwatch.hpp"
#include "space/products.hpp"

namespace rakes::shifted {
namespace {

using space::Block;

constexpr std::uint64_t trial_seed = 0x747269616c;
/// Rounding errors in the products can keep any solve from doing better than this.
constexpr double always_usable = 1e-13;
/// A step aims this much below the target, since the norm of its solution is only guessed.
constexpr double safety = 0.5;
/// A complete step that leaves more than this share of a usable error has met rounding errors.
constexpr double stagnation = 0.5;
/// A solve gives up if, at the pace of its last step, it needs this many times the iterations left.
constexpr double hopeless = 3;
/// The trial's right-hand side has a part of about 1 along any left null vector, which no solution
/// can remove. A residual below this shows that there is none.
constexpr double regular_residual = 1e-2;

class MeasuredSolver final : public PoleSolver {
 public:
  MeasuredSolver(const space::ScaledPencil& pencil, const Pole& pole,
                 std::unique_ptr<Corrector> corrector, const Accuracy& accuracy)
      : pencil_(pencil),
        pole_(pole),
        corrector_(std::move(corrector)),
        accuracy_(accuracy),
        weights_(row_weights(pencil, pole, Side::plain)) {}

  /// False if the matrix is singular. It gets half of the iterations, so that a pole which passes
  /// seldom fails later.
  bool passes_trial(Work& work) {
    Block rhs = Block::gaussian(pencil_.layout(), 1, trial_seed, 0).copy(width_at(pencil_, pole_));
    std::transform(weights_.begin(), weights_.end(), rhs.column(0), rhs.column(0),
                   [](double weight, double x) { return x / weight; });
    const Solution trial =
        refine(rhs, Side::plain, (accuracy_.most_iterations + 1) / 2, regular_residual, 0, work);
    if (trial.residual > regular_residual) return false;

    // What rounding kept from the trial is not worth a wasted step in every solve.
    if (trial.error > accuracy_.target)
      accuracy_.target = std::min(trial.error / stagnation, accuracy_.usable);
    quality_.imaginary_share = trial.x.imaginary_share();
    double megabytes = 0;
    pencil_.comm().together([&] { megabytes = corrector_->megabytes(); });
    quality_.size = {
        corrector_->entries_per_row() * trial.iterations * static_cast<double>(pencil_.size()), 0,
        pencil_.comm().max(megabytes)};
    quality_.effort = quality_.size.entries * static_cast<double>(rhs.columns());
    return true;
  }

  Block solve(const Block& rhs, space::Index count, Side side, Work& work) override {
    return solve_all(rhs, count, side, 0, work);
  }
  Block solve_roughly(const Block& rhs, space::Index count, double roughness, Work& work) override {
    return solve_all(rhs, count, Side::plain, roughness, work);
  }
  Quality quality() const override { return quality_; }

 private:
  // The two halves of a complex vector are two systems for a real matrix, but count as one solve.
  Block solve_all(const Block& given, space::Index count, Side side, double roughness, Work& work) {
    const bool is_real = width_at(pencil_, pole_) == 1;
    const Block rhs = is_real ? given.copy(given.columns()) : given.as_complex(count);
    const space::Index systems = is_real ? rhs.columns() : count;
    std::optional<Block> first;
    if (systems > 1 && corrector_->takes_blocks()) {
      const Stopwatch stopwatch(work.seconds.solves);
      first = corrector_->correct(rhs, side, 0, 1).x;
      ++work.counts.block_solves;
    }
    Block x(rhs.layout(), rhs.columns());
    for (space::Index j = 0; j < systems; ++j) {
      const Counts before = work.counts;
      if (first) first_step_ = first->vector(j, systems);
      x.set_vector(j, systems, solve_one(rhs.vector(j, systems), side, roughness, work));
      if (systems > count && j % 2 == 1) work.counts = before;
    }
    return x;
  }

  struct Solution {
    Block x;
    double residual = 0;  ///< weighted
    double error = 0;     ///< from the weighted norms
    double backward_error = 0;
    int iterations = 0;
  };

  Block solve_one(const Block& rhs, Side side, double roughness, Work& work) {
    Solution solution = refine(rhs, side, accuracy_.most_iterations,
                               std::numeric_limits<double>::infinity(), roughness, work);
    // The residual of an adjoint or a rough solve never enters the decomposition.
    if (side == Side::plain && roughness == 0) {
      quality_.backward_error = std::max(quality_.backward_error, solution.backward_error);
    }
    return std::move(solution.x);
  }

  Block residual(const Block& rhs, const Block& x, Side side) const {
    Block r = rhs.copy(x.columns());
    r.add(-pole_.beta, pencil_.apply_a(x, form_of(side)));
    r.add(side == Side::plain ? pole_.alpha : std::conj(pole_.alpha),
          pencil_.apply_b(x, form_of(side)));
    return r;
  }

  /// After a step that has cut the error by `ratio`, with so many iterations left.
  bool is_worth_going_on(int iterations, bool was_complete, double ratio, double error,
                         int left) const {
    const double needed = iterations * std::log(accuracy_.usable / error) / std::log(ratio);
    const bool has_stagnated = was_complete && ratio > stagnation && error <= accuracy_.usable;
    return !(left <= 0 || has_stagnated || needed > hopeless * left);
  }

  /// Goes on until the error meets the target and the residual its own limit, or progress ends.
  /// A relative residual of `roughness` ends it too.
  Solution refine(const Block& rhs, Side side, int most_iterations, double largest_residual,
                  double roughness, Work& work) {
    const Stopwatch stopwatch(work.seconds.solves);
    std::optional<Block> first = std::exchange(first_step_, std::nullopt);
    ++work.counts.solves;
    if (!first) ++work.counts.block_solves;
    const auto weighted_norm = [&](const Block& x) {
      Block weighted = x.copy(x.columns());
      if (side == Side::plain) weighted.scale_rows(weights_);
      return weighted.norm();
    };
    const double rhs_norm = weighted_norm(rhs);
    Solution best{Block(rhs.layout(), rhs.columns()), rhs_norm, rhs_norm == 0 ? 0.0 : 1.0};
    best.x.set_zero();
    Block r = rhs.copy(rhs.columns());
    double size = (1 + gain_) * rhs_norm;  // the guess at |x| + |rhs|
    const double enough = roughness * rhs_norm;
    while ((best.error > accuracy_.target || best.residual > largest_residual) &&
           best.residual > enough) {
      if (best.iterations > 0 && corrector_->solves_each_step()) {
        ++work.counts.solves;
        ++work.counts.block_solves;
      }
      const double aim =
          safety * std::max(enough, std::min(accuracy_.target * size, largest_residual));
      Corrector::Step step = first && best.iterations == 0
                                 ? Corrector::Step{std::move(*first)}
                                 : corrector_->correct(r, side, aim / best.residual,
                                                       most_iterations - best.iterations);
      best.iterations += step.iterations;
      step.x.add(1, best.x);
      size = step.x.norm() + rhs_norm;
      if (!std::isfinite(size)) {
        throw failure(fmt::format("gave NaN or Inf after {} iteration(s)", best.iterations));
      }
      r = residual(rhs, step.x, side);
      const double r_norm = weighted_norm(r);
      const double ratio = r_norm / size / best.error;
      if (!(ratio < 1)) break;
      const double plain_error = r.norm() / (size - rhs_norm + rhs.norm());
      best = {std::move(step.x), r_norm, r_norm / size, plain_error, best.iterations};
      gain_ = size / rhs_norm - 1;
      const int left = most_iterations - best.iterations;
      if (!is_worth_going_on(step.iterations, step.is_complete, ratio, best.error, left)) break;
    }
    if (!(best.error <= accuracy_.usable || best.residual <= enough)) {
      throw failure(fmt::format(
          "stopped at a backward error of {:.1e} after {} iteration(s), where {:.1e} is needed",
          best.error, best.iterations, accuracy_.usable));
    }
    return best;
  }

  SolveFailure failure(const std::string& what) const {
    const Complex z = original_pole(pencil_, pole_);
    return SolveFailure(fmt::format("at the pole {:.6g}{}, {} {}", z.real(),
                                    z.imag() == 0 ? "" : fmt::format("{:+.6g}i", z.imag()),
                                    corrector_->name(), what));
  }

  const space::ScaledPencil& pencil_;
  Pole pole_;
  std::unique_ptr<Corrector> corrector_;
  Accuracy accuracy_;
  std::vector<double> weights_;
  Quality quality_;
  /// The first correction of the next solve, if it came with those of a block.
  std::optional<Block> first_step_;
  double gain_ = 0;  ///< |x| / |rhs| of the last solve
};

}  // namespace

std::vector<double> row_weights(const space::ScaledPencil& pencil, const Pole& pole, Side side) {
  std::vector<double> weights(static_cast<std::size_t>(pencil.layout().local_size()), 1.0);
  if (side == Side::adjoint || pole.beta == 0 || pole.beta == 1) return weights;
  const Block image = pencil.apply_b(Block::gaussian(pencil.layout(), 1, trial_seed, 1));
  const double* real = image.column(0);
  const double* imag = image.column(image.columns() - 1);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (real[i] == 0 && imag[i] == 0) weights[i] = 1 / pole.beta;
  }
  return weights;
}

Accuracy accuracy_for(double tolerance, double target, int most_iterations) {
  return {target, std::max({tolerance, target, always_usable}), most_iterations};
}

std::unique_ptr<PoleSolver> make_measured_solver(const space::ScaledPencil& pencil,
                                                 const Pole& pole,
                                                 std::unique_ptr<Corrector> corrector,
                                                 const Accuracy& accuracy, Work& work) {
  auto solver = std::make_unique<MeasuredSolver>(pencil, pole, std::move(corrector), accuracy);
  if (!solver->passes_trial(work)) return nullptr;
  return solver;
}

}  // namespace rakes::shifted
