// The linker sends the library's calls of the real MUMPS through this file, which can watch them
// and make them fail.
#include <dmumps_c.h>
#include <gmock/gmock.h>

#include <functional>
#include <utility>

#include "shifted/mumps_instance.hpp"
#include "space/scaled_pencil.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace {

/// Sees each call first. Unless it returns 0, the call fails with that code.
std::function<int(DMUMPS_STRUC_C&)> intercept;

}  // namespace

extern "C" void __real_dmumps_c(DMUMPS_STRUC_C* state);
extern "C" void __wrap_dmumps_c(DMUMPS_STRUC_C* state) {
  const int code = intercept ? intercept(*state) : 0;
  if (code == 0) return __real_dmumps_c(state);
  state->info[0] = state->infog[0] = code;
}

namespace rakes::test {
namespace {

using namespace std::complex_literals;
using shifted::Pole;
using space::Block;
using space::ScaledPencil;

constexpr int analysis = 1;
constexpr int factorization = 2;
constexpr int solution = 3;

int icntl(const DMUMPS_STRUC_C& state, int number) { return state.icntl[number - 1]; }

class InterceptedMumps : public testing::Test {
 protected:
  void TearDown() override { intercept = nullptr; }

  /// The relative residual of a solve at the pole 0.
  double residual(shifted::MumpsPattern& pattern) const {
    const auto mumps =
        shifted::MumpsInstance::create(pencil, pattern, Pole(0), shifted::Pivoting::standard);
    mumps->analyze();
    EXPECT_TRUE(mumps->factorize());
    Block r = Block::gaussian(pencil.layout(), 1, 5, 0);
    Block x(pencil.layout(), 1);
    mumps->solve({r.column(0)}, {x.column(0)}, shifted::Side::plain);
    r.add(-1, pencil.apply_a(x));
    return r.norm() / x.norm();
  }

  const ScaledPencil pencil{Pencil{tridiagonal(200, 1, -3, 1).matrix()}};
};

TEST_F(InterceptedMumps, FactorisesAgainWithMoreWorkspaceWhenASolveLacksIt) {
  for (const int code : {-11, -12, -14, -15}) {
    shifted::MumpsPattern pattern(pencil.entries());
    const int needed = 3 * pattern.extra_workspace;
    int granted = 0;
    intercept = [&](DMUMPS_STRUC_C& state) {
      if (state.job == factorization) granted = icntl(state, 14);
      if (state.job != solution || granted >= needed) return 0;
      if (state.rhs != nullptr) state.rhs[0] = 1e9;  // a failed solve leaves anything here
      return code;
    };
    EXPECT_LT(residual(pattern), 1e-14) << code;
    EXPECT_GE(granted, needed);
  }
}

TEST_F(InterceptedMumps, FactorisesItsOwnMatrixAgainAfterTheEntriesHaveChanged) {
  space::MergedPencil entries = pencil.entries();
  shifted::MumpsPattern pattern(entries);
  const auto mumps = shifted::MumpsInstance::create(shifted::SparsePencil(entries), pattern,
                                                    Pole(0), shifted::Pivoting::standard);
  mumps->analyze();
  EXPECT_TRUE(mumps->factorize());
  for (double& entry : entries.a.real) entry *= 2;  // as the condensing solver's next pole would
  int solves = 0;
  intercept = [&](DMUMPS_STRUC_C& state) {
    return state.job == solution && ++solves == 1 ? -11 : 0;
  };
  Block r = Block::gaussian(pencil.layout(), 1, 5, 0);
  Block x(pencil.layout(), 1);
  mumps->solve({r.column(0)}, {x.column(0)}, shifted::Side::plain);
  r.add(-1, pencil.apply_a(x));
  EXPECT_EQ(solves, 2);
  EXPECT_LT(r.norm() / x.norm(), 1e-14);
}

TEST_F(InterceptedMumps, NamesTheCodeOfASolveThatNoWorkspaceHelps) {
  shifted::MumpsPattern pattern(pencil.entries());
  intercept = [](DMUMPS_STRUC_C& state) { return state.job == solution ? -11 : 0; };
  EXPECT_THAT([&] { residual(pattern); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("INFOG(1) = -11")));
}

TEST_F(InterceptedMumps, KeepsItsFirstOrderingWhenNestedDissectionFails) {
  for (const int code : {-51, -88}) {
    shifted::MumpsPattern pattern(pencil.entries());
    pattern.entries = 1e-3;  // so that dissection seems to pay
    int failures = 0;
    intercept = [&](DMUMPS_STRUC_C& state) {
      if (state.job != analysis || icntl(state, 7) != 5) return 0;
      ++failures;
      return code;
    };
    EXPECT_LT(residual(pattern), 1e-14);
    EXPECT_LT(residual(pattern), 1e-14);
    EXPECT_EQ(failures, 1);
  }
}

TEST_F(InterceptedMumps, TakesOnlyTheThreadsThatItIsGiven) {
  for (const int threads : {1, 2}) {
    shifted::MumpsPattern pattern(pencil.entries(), shifted::EntriesOf::pencil, threads);
    int calls = 0;
    intercept = [&](DMUMPS_STRUC_C& state) {
      if (state.job < analysis) return 0;
      ++calls;
      EXPECT_EQ(icntl(state, 16), threads);
      EXPECT_TRUE(threads > 1 || icntl(state, 48) == 0);
      return 0;
    };
    EXPECT_LT(residual(pattern), 1e-14);
    EXPECT_GE(calls, 3);
  }
}

TEST_F(InterceptedMumps, CountsItsCopyOfTheEntriesBesideTheFactors) {
  shifted::MumpsPattern pattern(pencil.entries());
  const auto megabytes = [&](Complex pole) {
    const auto mumps =
        shifted::MumpsInstance::create(pencil, pattern, Pole(pole), shifted::Pivoting::standard);
    mumps->analyze();
    return mumps->size().megabytes;
  };
  pattern.entries = 1e9 * world().size();  // dwarfs what MUMPS needs for 200 unknowns
  EXPECT_NEAR(megabytes(0), 8e3, 100);
  EXPECT_NEAR(megabytes(1i), 16e3, 100);
}

TEST(Mumps, OrdersOnceAndTakesMoreWorkspaceWhenPivotsAreDelayed) {
  // A zero diagonal on a bipartite grid delays far more pivots than the analysis expects.
  constexpr Index side = 40;
  Entries a{side * side};
  for (Index i = 0; i < a.size; ++i) {
    for (const Index j : {i + 1, i + side, i + side + 2}) {
      if (j >= a.size) continue;
      a.add(i, j, 1 + 0.5 * std::sin(static_cast<double>(i + 3 * j)));
      a.add(j, i, 1 + 0.5 * std::cos(static_cast<double>(2 * i + j)));
    }
  }
  const ScaledPencil pencil(Pencil{a.matrix()});
  shifted::MumpsPattern pattern(pencil.entries());
  pattern.extra_workspace = 1;
  const auto factorizes = [&](Complex pole) {
    const auto mumps =
        shifted::MumpsInstance::create(pencil, pattern, Pole(pole), shifted::Pivoting::strict);
    mumps->analyze();
    return mumps->factorize();
  };
  EXPECT_TRUE(factorizes(0));
  EXPECT_GT(pattern.extra_workspace, 1);
  EXPECT_TRUE(factorizes(1i));
  const std::vector<MUMPS_INT> ordering = pattern.ordering;
  EXPECT_EQ(static_cast<Index>(ordering.size()), world().rank() == 0 ? a.size : 0);
  EXPECT_TRUE(factorizes(2i));
  EXPECT_EQ(pattern.ordering, ordering);
}

}  // namespace
}  // namespace rakes::test
