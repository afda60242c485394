#include <gmock/gmock.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include "shifted/checked_factors.hpp"
#include "shifted/direct_backend.hpp"
#include "shifted/factor_cache.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using namespace std::complex_literals;
using shifted::FactorCache;
using shifted::Pole;
using space::Block;
using space::ScaledPencil;
using testing::HasSubstr;

FactorCache cache_for(const ScaledPencil& pencil, const std::string& solver = "",
                      std::optional<double> budget = {}, int groups = 1) {
  return {pencil, shifted::make_direct_backend(pencil, {solver}, groups), budget};
}

/// Of a solve with a random right-hand side, through the user's own matrices.
double backward_error(const ScaledPencil& pencil, FactorCache& cache, Complex value,
                      Index columns = 2) {
  Block r = Block::gaussian(pencil.layout(), columns, 5, 0);
  const Block x = cache.solve(value, r);
  const double scale = x.norm() + r.norm();
  r = r.copy(2);
  r.add(-Pole(value).beta, pencil.apply_a(x));
  r.add(Pole(value).alpha, pencil.apply_b(x));
  return r.norm() / scale;
}

/// Factorises at a slightly wrong pole, as an unstable LU would.
class Sloppy final : public shifted::DirectSolver {
 public:
  Sloppy(const ScaledPencil& pencil, double standard_error, double strict_error)
      : solver_(shifted::make_direct_solver(pencil, {})),
        standard_error_(standard_error),
        strict_error_(strict_error) {}
  std::unique_ptr<shifted::Factorization> factorize(const Pole& pole,
                                                    shifted::Pivoting pivoting) override {
    const double error = pivoting == shifted::Pivoting::strict ? strict_error_ : standard_error_;
    return solver_->factorize(Pole(pole.alpha / pole.beta + error), pivoting);
  }

 private:
  std::unique_ptr<shifted::DirectSolver> solver_;
  double standard_error_;
  double strict_error_;
};

std::unique_ptr<shifted::Backend> sloppy(const ScaledPencil& pencil, double standard_error,
                                         double strict_error) {
  return std::make_unique<shifted::CheckedBackend>(
      pencil, std::make_unique<Sloppy>(pencil, standard_error, strict_error));
}

/// y^H (M^-1 x) against (M^-H y)^H x, relative to their size.
double adjoint_mismatch(const ScaledPencil& pencil, FactorCache& cache, Complex pole) {
  const Block x = Block::gaussian(pencil.layout(), 2, 6, 0);
  const Block y = Block::gaussian(pencil.layout(), 2, 7, 0);
  const auto plain = gathered(cache.solve(pole, x));
  const auto adjoint = gathered(cache.solve(pole, y, shifted::Side::adjoint));
  return std::abs(gathered(y).dot(plain) - adjoint.dot(gathered(x))) / (y.norm() * plain.norm());
}

TEST(FactorCache, SolvesWithTheAdjointFromTheSameFactors) {
  Random random(3);
  for (const std::string solver : {"", "frontal", "klu2"}) {
    for (const bool is_complex : {false, true}) {
      const ScaledPencil pencil(constrained(random_problem(40, is_complex, random)).pencil());
      FactorCache cache = cache_for(pencil, solver);
      for (const Complex pole : {Complex(-7), 0.3 + 0.4i, 0.3 - 0.4i, Complex(-7)}) {
        EXPECT_LT(adjoint_mismatch(pencil, cache, pole), 1e-12) << solver << pole;
      }
      EXPECT_EQ(cache.work().counts.factorizations, is_complex ? 3 : 2);
    }
  }
  const ScaledPencil pencil(Pencil{tridiagonal(50, 1.2, -2, 0.8).matrix()});
  FactorCache refined(pencil, sloppy(pencil, 1e-6, 0), {});
  EXPECT_LT(adjoint_mismatch(pencil, refined, 0.5 + 1i), 1e-13);
}

TEST(FactorCache, GroupsFactoriseAndSolveAtOnceAndAgreeWithOneGroup) {
  Random random(4);
  const std::vector<Complex> poles{0.3 + 0.4i, -7, 2, 0.3 - 0.4i, 1i};
  for (const Index size : {2, 41}) {
    const ScaledPencil pencil(random_problem(size, size == 2, random).pencil());
    FactorCache alone = cache_for(pencil);
    for (int groups = 1; groups <= world().size(); ++groups) {
      FactorCache cache = cache_for(pencil, groups == 3 ? "klu2" : "", {}, groups);
      cache.prepare_ahead(poles);
      if (groups > 1) {
        EXPECT_NE(cache.group_of(poles[0]), cache.group_of(poles[1]));
      }
      const Block rhs = Block::gaussian(pencil.layout(), 1, 5, 0);
      std::vector<Block> copies;
      while (copies.size() < poles.size()) copies.push_back(rhs.copy(1));
      const std::vector<Block> solutions = cache.solve(poles, std::move(copies));
      for (std::size_t i = 0; i < poles.size(); ++i) {
        const auto expected = gathered(alone.solve(poles[i], rhs));
        EXPECT_LT((gathered(solutions[i]) - expected).norm(), 1e-12 * expected.norm());
      }
      EXPECT_EQ(cache.work().counts.factorizations, alone.work().counts.factorizations);
    }
  }
}

TEST(FactorCache, SolvesAtRealComplexAndInfinitePolesWithEverySolver) {
  Random random(1);
  for (const std::string solver : {"", "frontal", "klu2"}) {
    for (const Index size : {2, 41}) {  // with 2, some ranks own no row
      for (const bool is_complex : {false, true}) {
        SCOPED_TRACE(testing::Message() << solver << " at order " << size);
        const ScaledPencil pencil(random_problem(size, is_complex, random).pencil());
        FactorCache cache = cache_for(pencil, solver);
        for (const Complex pole :
             {Complex(0), Complex(-7), 0.3 + 0.4i, 0.3 - 0.4i, shifted::infinite_pole}) {
          for (const Index columns : {1, 2})
            EXPECT_LT(backward_error(pencil, cache, pole, columns), 5e-15) << solver << pole;
        }
        EXPECT_EQ(cache.work().counts.factorizations, is_complex ? 5 : 4) << "conjugates share one";
      }
    }
  }
}

TEST(FactorCache, EvictsTheLeastRecentlyUsedBeyondItsBudget) {
  const ScaledPencil pencil(Pencil{tridiagonal(3000, 1, -2, 1).matrix()});
  FactorCache roomy = cache_for(pencil);
  ASSERT_TRUE(roomy.prepare(1i));
  FactorCache cache = cache_for(pencil, "", 2.5 * roomy.factor_size().megabytes);
  for (const Complex pole : {1i, 2i, 1i, 3i, 1i}) ASSERT_TRUE(cache.prepare(pole));
  EXPECT_THAT(cache.poles(), testing::ElementsAre(1i, 3i));
  EXPECT_EQ(cache.work().counts.factorizations, 3);
  EXPECT_LT(backward_error(pencil, cache, 2i), 5e-15);
}

TEST(FactorCache, KeepsAnInheritedSizeUntilANewPoleIsFactorised) {
  const ScaledPencil pencil(Pencil{tridiagonal(50, 1, -3, 1).matrix(), identity(50).matrix()});
  FactorCache cache = cache_for(pencil);
  cache.inherit({0.5, 2i}, {1, 2, 3}, 0);
  ASSERT_TRUE(cache.prepare(-2i));
  ASSERT_TRUE(cache.prepare(0.5));
  EXPECT_EQ(cache.factor_size().entries, 1);
  ASSERT_TRUE(cache.prepare(1));
  EXPECT_GE(cache.factor_size().entries, 50);
}

TEST(FactorCache, FindsAMatrixSingularWhetherOrNotAPivotIsExactlyZero) {
  Random random(2);
  const Problem exact = standard(diagonal({0, 1, 2, 3, 4}));
  for (const std::string solver : {"", "frontal", "klu2"}) {
    for (const Problem& problem : {exact, mixed(exact, random)}) {
      const ScaledPencil pencil(problem.pencil());
      FactorCache cache = cache_for(pencil, solver);
      EXPECT_FALSE(cache.prepare(0));
      EXPECT_TRUE(cache.prepare(1e-6));
    }
  }
}

TEST(FactorCache, RefinesOrRefactorisesOrRefusesInaccurateFactors) {
  const ScaledPencil pencil(Pencil{tridiagonal(50, 1, -2, 1).matrix()});
  FactorCache refined(pencil, sloppy(pencil, 1e-6, 0), {});
  EXPECT_LT(backward_error(pencil, refined, 0.5), 5e-15);
  EXPECT_EQ(refined.work().counts.factorizations, 1);

  FactorCache redone(pencil, sloppy(pencil, 20, 0), {});
  EXPECT_LT(backward_error(pencil, redone, 0.5), 5e-15);
  EXPECT_EQ(redone.work().counts.factorizations, 2);

  FactorCache hopeless(pencil, sloppy(pencil, 20, 20), {});
  EXPECT_THAT([&] { hopeless.prepare(0.5); },
              testing::ThrowsMessage<Error>(HasSubstr("inaccurate")));
}

TEST(DirectSolver, AnUnknownNameListsTheChoices) {
  Options options;
  options.solver = "guess";
  EXPECT_THAT(refusal({identity(3).matrix()}, options), HasSubstr("klu2"));
}

TEST(DirectSolver, DoesNotTakeALackOfMemoryForASingularMatrix) {
  if (world().size() > 1) GTEST_SKIP() << "MPI itself needs memory";
  if (std::getenv("ASAN_OPTIONS") != nullptr) GTEST_SKIP() << "so does AddressSanitizer";
  // Random entries fill the factors, which then take about 100 MB.
  constexpr Index order = 4000;
  Random random(5);
  Entries a = identity(order);
  for (Index k = 0; k < 10 * order; ++k) a.add(k / 10, static_cast<Index>(random() % order), 0.05);
  const ScaledPencil pencil(Pencil{a.matrix()});
  const auto solver = shifted::make_direct_solver(pencil, {"klu2"});

  rlim_t pages = 0;
  if (!(std::ifstream("/proc/self/statm") >> pages)) GTEST_SKIP() << "needs Linux";
  rlimit before{};
  ASSERT_EQ(::getrlimit(RLIMIT_AS, &before), 0);
  const rlimit tight{pages * static_cast<rlim_t>(::getpagesize()) + 10'000'000, before.rlim_max};
  ASSERT_EQ(::setrlimit(RLIMIT_AS, &tight), 0);
  std::string outcome;
  try {
    outcome = solver->factorize(Pole(0), shifted::Pivoting::standard) ? "factors" : "singular";
  } catch (const std::exception& error) {
    outcome = error.what();
  }
  ::setrlimit(RLIMIT_AS, &before);
  EXPECT_EQ(outcome, "out of memory");
}

TEST(Mumps, LeavesTheEntriesOfBOutAtThePoleZero) {
  if (!shifted::has_mumps) GTEST_SKIP() << "needs MUMPS";
  constexpr Index order = 400;
  Entries b = identity(order);
  for (Index i = 0; i < order; ++i) b.add(i, (7 * i + 3) % order, 0.25);
  const ScaledPencil pencil(Pencil{tridiagonal(order, 1, -3, 1).matrix(), b.matrix()});
  FactorCache cache = cache_for(pencil, "mumps");
  EXPECT_LT(backward_error(pencil, cache, 0.5), 5e-15);
  const double with_b = cache.factor_size().entries;
  EXPECT_LT(backward_error(pencil, cache, 0), 5e-15);
  EXPECT_LT(cache.factor_size().entries, with_b / 2);
  EXPECT_LT(adjoint_mismatch(pencil, cache, 0), 1e-14);
  EXPECT_LT(backward_error(pencil, cache, 2i), 5e-15);
}

TEST(Mumps, FindsThePoleZeroSingularWhereOnlyBFillsALine) {
  if (!shifted::has_mumps) GTEST_SKIP() << "needs MUMPS";
  constexpr Index order = 6;
  Entries cycle{order};
  for (Index i = 0; i < order; ++i) cycle.add(i, (i + 1) % order, 1);
  for (const Index filled : {Index{0}, Index{1}, order - 1}) {
    Entries a{order};
    for (Index i = 0; i < filled; ++i) a.add(i, i, 2);
    const ScaledPencil pencil(Pencil{a.matrix(), cycle.matrix()});
    FactorCache cache = cache_for(pencil, "mumps");
    EXPECT_FALSE(cache.prepare(0)) << filled;
    EXPECT_LT(backward_error(pencil, cache, 1), 5e-15) << filled;
  }
}

}  // namespace
}  // namespace rakes::test
