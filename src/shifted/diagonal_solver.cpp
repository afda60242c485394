#include "shifted/diagonal_solver.hpp"

#include "shifted/stopwatch.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::shifted {
namespace {

using space::Block;

/// Each solve follows a product with A, of which nothing is known. This is about a hundred steps of
/// a stencil.
constexpr double assumed_entries_per_row = 1000;

class DiagonalSolver final : public PoleSolver {
 public:
  explicit DiagonalSolver(const space::ScaledPencil& pencil) : is_real_(pencil.is_real()) {
    quality_.size.entries = assumed_entries_per_row * static_cast<double>(pencil.size());
    quality_.backward_error = std::numeric_limits<double>::epsilon();
    Block ones(pencil.layout(), 1);
    std::fill_n(ones.column(0), ones.rows(), 1.0);
    const Block diagonal = pencil.apply_b(ones).copy(2);
    const double* real = diagonal.column(0);
    const double* imag = diagonal.column(1);
    for (space::Index i = 0; i < diagonal.rows(); ++i) {
      const Complex inverse = -1.0 / Complex(real[i], imag[i]);
      real_.push_back(inverse.real());
      imag_.push_back(inverse.imag());
    }
  }

  Block solve(const Block& rhs, space::Index count, Side side, Work& work) override {
    const Stopwatch stopwatch(work.seconds.solves);
    work.counts.solves += count;
    ++work.counts.block_solves;
    const auto times = [&](const std::vector<double>& factors) {
      Block x = is_real_ ? rhs.copy(rhs.columns()) : rhs.as_complex(count);
      x.scale_rows(factors);
      return x;
    };
    Block x = times(real_);
    if (!is_real_) x.add({0, side == Side::plain ? 1.0 : -1.0}, times(imag_));
    return x;
  }
  Quality quality() const override { return quality_; }

 private:
  bool is_real_;
  /// The parts of -1 / B.
  std::vector<double> real_;
  std::vector<double> imag_;
  Quality quality_;
};

}  // namespace

std::unique_ptr<PoleSolver> make_diagonal_solver(const space::ScaledPencil& pencil) {
  return std::make_unique<DiagonalSolver>(pencil);
}

}  // namespace rakes::shifted
