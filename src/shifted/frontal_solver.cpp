// The frontal LU at the poles of a pencil, with another solver to fall back on.
#include <rakes/error.hpp>

#include "shifted/direct_solver.hpp"
#include "shifted/frontal_system.hpp"
#include "shifted/shifted_entry.hpp"

namespace rakes::shifted {
namespace {

using space::Block;

/// An entry costs a solve this share of what it costs one of MUMPS, which is the unit of work.
constexpr double work_per_entry = 0.3;
/// What a run with one pole, and one with several, usually asks for.
constexpr double solves_per_pole = 60;
constexpr double several_poles = 6;
/// For a second attempt where there is no other solver.
constexpr frontal::Pivoting last_resort{0.5, std::numeric_limits<double>::infinity()};

template <class T>
class FrontalFactorization final : public Factorization {
 public:
  FrontalFactorization(const FrontalPattern& pattern, const std::vector<double>& values,
                       const frontal::Pivoting& pivoting)
      : factors_(pattern, values.data(), values.size(), pivoting) {}

  frontal::Status status() const { return factors_.summary().status; }

  Block solve(const Block& rhs, Side side) override {
    if (frontal::parts<T> == 2 && rhs.columns() == 1) return solve(rhs.copy(2), side);
    return factors_.solve(
        side == Side::plain ? frontal::Operation::plain : frontal::Operation::adjoint, rhs);
  }
  FactorSize size() const override {
    const auto& summary = factors_.summary();
    return {work_per_entry * summary.entries, summary.flops, 1e-6 * summary.bytes};
  }

 private:
  FrontalFactors<T> factors_;
};

class FrontalSolver final : public DirectSolver {
 public:
  FrontalSolver(const SparsePencil& pencil, DirectChoice choice)
      : pencil_(pencil), choice_(std::move(choice)) {}

  std::unique_ptr<Factorization> factorize(const Pole& pole, Pivoting pivoting) override {
    if (pivoting == Pivoting::standard) {
      if (auto factors = attempt(pole, {})) return std::move(*factors);
    }
    if (has_mumps) {
      if (!fallback_) fallback_ = make_mumps_solver(pencil_, choice_.threads);
      return fallback_->factorize(pole, pivoting);
    }
    return attempt(pole, last_resort).value_or(nullptr);
  }

 private:
  /// Empty for poor pivots, and null for a singular matrix.
  using Attempt = std::optional<std::unique_ptr<Factorization>>;

  Attempt attempt(const Pole& pole, const frontal::Pivoting& pivoting) {
    const bool is_real = pencil_.is_real_at(pole);
    if (!pattern_) {
      // A complex factorisation costs three real ones, and its solves two.
      const double poles = choice_.has_one_pole ? 1 : several_poles;
      pattern_.emplace(pencil_.entries,
                       frontal::Plan{choice_.threads, poles * (is_real ? 1 : 3),
                                     poles * solves_per_pole * (is_real ? 1 : 2)},
                       choice_.ordering);
    }
    return is_real ? attempt_as<double>(pole, pivoting) : attempt_as<Complex>(pole, pivoting);
  }

  template <class T>
  Attempt attempt_as(const Pole& pole, const frontal::Pivoting& pivoting) {
    const space::MergedPencil& entries = pencil_.entries;
    const std::size_t count = entries.columns.size();
    pencil_.comm().together([&] { values_.resize(count * frontal::parts<T>); });
    for (std::size_t k = 0; k < count; ++k) {
      if constexpr (frontal::parts<T> == 1) {
        values_[k] = pole.beta * entries.a.real[k] - pole.alpha.real() * entries.b.real[k];
      } else {
        const Complex entry = shifted_entry(entries, pole, k);
        values_[2 * k] = entry.real();
        values_[2 * k + 1] = entry.imag();
      }
    }
    auto factors = std::make_unique<FrontalFactorization<T>>(*pattern_, values_, pivoting);
    if (factors->status() == frontal::Status::poor_pivots) return std::nullopt;
    if (factors->status() == frontal::Status::singular) return nullptr;
    return factors;
  }

  SparsePencil pencil_;
  DirectChoice choice_;
  std::optional<FrontalPattern> pattern_;
  std::vector<double> values_;
  std::unique_ptr<DirectSolver> fallback_;
};

}  // namespace

std::unique_ptr<DirectSolver> make_frontal_solver(const SparsePencil& pencil,
                                                  const DirectChoice& choice) {
  return std::make_unique<FrontalSolver>(pencil, choice);
}

}  // namespace rakes::shifted
