// Blocks of any width, through every back end.
#include <gmock/gmock.h>

#include <rakes/shifted_solver.hpp>

#include "shifted/backends.hpp"
#include "shifted/factor_cache.hpp"
#include "space/tpetra.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using shifted::Side;
using space::Block;

/// Solves by LAPACK, and keeps the most columns that it was given.
class WholeSolver final : public ShiftedSolver {
 public:
  WholeSolver(Dense matrix, bool takes_blocks, Index& widest)
      : matrix_(std::move(matrix)), takes_blocks_(takes_blocks), widest_(widest) {}

  void solve(const Vector& rhs, Vector& x) override { run(matrix_, rhs, x); }
  void solve_adjoint(const Vector& rhs, Vector& x) override { run(matrix_.adjoint(), rhs, x); }
  bool takes_blocks() const override { return takes_blocks_; }

 private:
  void run(const Dense& matrix, const Vector& rhs, Vector& x) {
    const space::Layout layout(rhs.getMap());
    Block all(layout, static_cast<Index>(rhs.getNumVectors()));
    Tpetra::deep_copy(all.tpetra(), rhs);
    widest_ = std::max(widest_, all.columns());
    const Index width = matrix.imag().isZero(0) ? 1 : 2;
    for (Index j = 0; j < all.columns() / width; ++j) {
      const space::SmallVector solution =
          lapack_solve(matrix, gathered(all.vector(j, all.columns() / width)));
      for (Index i = 0; i < layout.local_size(); ++i) {
        const Complex z = solution[layout.global_id(i)];
        all.column(j * width)[i] = z.real();
        if (width == 2) all.column(j * width + 1)[i] = z.imag();
      }
    }
    Tpetra::deep_copy(x, all.tpetra());
  }

  Dense matrix_;
  bool takes_blocks_;
  Index& widest_;
};

Problem problem_of(bool is_complex) {
  Problem problem = standard(tridiagonal(40, 1.2, -4, 0.7));
  problem.a.add(3, 30, is_complex ? Complex(0.5, 1) : 0.5);
  problem.b.add(20, 2, is_complex ? Complex(0, 0.25) : 0.25);
  return problem;
}

void expect_block_solves(const Problem& problem, const Options& options) {
  const space::ScaledPencil pencil(problem.pencil());
  shifted::FactorCache cache(pencil, shifted::make_backend(pencil, options), {});
  for (const Complex pole : {Complex(0.5), Complex(0.5, 2), Complex(0.5, -2)}) {
    for (const Index count : {3, 5}) {
      const Side side = count == 3 ? Side::plain : Side::adjoint;
      const space::Form form = count == 3 ? space::Form::plain : space::Form::adjoint;
      for (const Index columns : {count, 2 * count}) {
        const Block rhs = Block::gaussian(pencil.layout(), columns, 1, 0);
        const Block x = cache.solve(pole, rhs, side, count).as_complex(count);
        const shifted::Pole p(side == Side::plain ? pole : std::conj(pole));
        Block r = rhs.as_complex(count);
        r.add(-p.beta, pencil.apply_a(x, form, count));
        r.add(p.alpha, pencil.apply_b(x, form, count));
        EXPECT_LT(r.norm(), 1e-12 * x.norm()) << pole << ' ' << count << ' ' << columns;
      }
    }
  }
  cache.forget_all();
}

TEST(Blocks, GoThroughEveryBackEnd) {
  for (const bool is_complex : {false, true}) {
    for (const char* solver : {"", "frontal", "klu2", "belos"}) {
      SCOPED_TRACE(solver);
      Options options;
      options.solver = solver;
      expect_block_solves(problem_of(is_complex), options);
    }
    Options groups;
    groups.pole_groups = std::min(2, world().size());
    expect_block_solves(problem_of(is_complex), groups);
  }
}

TEST(Blocks, ReachTheCallersSolverOnlyIfItAsks) {
  const Problem problem = problem_of(false);
  for (const bool takes_blocks : {false, true}) {
    Index widest = 0;
    Options options;
    options.shifted_solver = [&](Complex pole) {
      return std::make_shared<WholeSolver>(problem.a.dense() - pole * problem.b.dense(),
                                           takes_blocks, widest);
    };
    expect_block_solves(problem, options);
    EXPECT_EQ(widest, takes_blocks ? 10 : 2);
  }
}

TEST(Blocks, CountAsOneCallAndASolveForEachVector) {
  const space::ScaledPencil pencil(problem_of(false).pencil());
  shifted::FactorCache cache(pencil, shifted::make_backend(pencil, {}), {});
  ASSERT_TRUE(cache.prepare(1));
  const Counts before = cache.work().counts;
  cache.solve(1, Block::gaussian(pencil.layout(), 8, 1, 0), Side::plain, 4);
  EXPECT_EQ(cache.work().counts.solves - before.solves, 4);
  EXPECT_EQ(cache.work().counts.block_solves - before.block_solves, 1);
}

}  // namespace
}  // namespace rakes::test
