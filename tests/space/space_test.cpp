#include <gmock/gmock.h>

#include "space/assembly.hpp"
#include "space/basis.hpp"
#include "space/scaled_pencil.hpp"
#include "space/tpetra.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace {
int reductions = 0;
}

// MPI's profiling interface lets the test count the library's reductions.
extern "C" int MPI_Allreduce(const void* sendbuf, void* recvbuf, int count, MPI_Datatype datatype,
                             MPI_Op op, MPI_Comm comm) {
  ++reductions;
  return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

namespace rakes::test {
namespace {

using space::Basis;
using space::Block;
using space::ScaledPencil;
using space::SmallVector;
using testing::HasSubstr;

constexpr double rounding = 1e-15;

space::Layout layout_of(Index size) {
  return ScaledPencil(Pencil{identity(size).matrix()}).layout();
}

template <class Scalar>
class BasisOf : public testing::Test {
 protected:
  static Dense whole(const Basis<Scalar>& basis) {
    Dense v(basis.layout().size(), basis.size());
    for (Index j = 0; j < basis.size(); ++j)
      v.col(j) = gathered(basis.combine(SmallVector::Unit(basis.size(), j)));
    return v;
  }
  /// Appends two columns, and checks that the basis is orthonormal and gives them back.
  static void append_and_check(Basis<Scalar>& basis, Block w) {
    const SmallVector given = gathered(w);
    const Dense c = basis.append(std::move(w), rounding).template cast<Complex>();
    const Dense v = whole(basis);
    const SmallVector coordinates =
        c.cols() == 1 ? SmallVector(c) : SmallVector(c.col(0) + Complex(0, 1) * c.col(1));
    EXPECT_LT((v * coordinates - given).norm(), 1e-14 * given.norm());
    EXPECT_LT((v.adjoint() * v - Dense::Identity(v.cols(), v.cols())).norm(), 2e-14);
  }
};
using Scalars = testing::Types<double, Complex>;
TYPED_TEST_SUITE(BasisOf, Scalars);

TYPED_TEST(BasisOf, StaysOrthonormalUnderNearlyDependentVectorsAndGrowsPastItsCapacity) {
  const space::Layout layout = layout_of(5000);
  Basis<TypeParam> basis(layout, 4);
  for (std::uint64_t step = 0; step < 10; ++step) {
    Block w = Block::gaussian(layout, 2, 1, 0);
    w.add(std::pow(0.1, step), Block::gaussian(layout, 2, 1, step + 1));
    // Nearly parallel real and imaginary parts are the hard case for a real basis.
    if (step % 3 == 2) w.add(Complex(1e3, 2e3), Block::gaussian(layout, 1, 2, step));
    this->append_and_check(basis, std::move(w));
  }
  EXPECT_EQ(basis.size(), 20 / Basis<TypeParam>::width);
}

TYPED_TEST(BasisOf, DropsWhatItSpansAlreadyAndNeverExceedsTheSpace) {
  const space::Layout layout = layout_of(5);
  Basis<TypeParam> basis(layout, 8);
  this->append_and_check(basis, Block::gaussian(layout, 2, 1, 0));
  const Index size = basis.size();
  this->append_and_check(basis, Block::gaussian(layout, 2, 1, 0));
  EXPECT_EQ(basis.size(), size);
  for (std::uint64_t step = 1; step < 8; ++step)
    this->append_and_check(basis, Block::gaussian(layout, 2, 1, step));
  EXPECT_EQ(basis.size(), 5);
}

TYPED_TEST(BasisOf, TakesAFixedNumberOfReductionsAStepAndNoneToRestart) {
  const space::Layout layout = layout_of(1500);
  Basis<TypeParam> basis(layout, 60);
  for (std::uint64_t step = 0; step < 25; ++step) {
    Block w = Block::gaussian(layout, 2, 1, step);
    reductions = 0;
    basis.append(std::move(w), rounding);
    EXPECT_EQ(reductions, space::is_complex<TypeParam> ? 2 : 3);
  }
  const Dense before = this->whole(basis);
  Random random(1);
  const Dense q = gaussian(basis.size() - 3, 9, space::is_complex<TypeParam>, random);
  reductions = 0;
  if constexpr (space::is_complex<TypeParam>) {
    basis.transform(3, q);
  } else {
    basis.transform(3, q.real());
  }
  EXPECT_EQ(reductions, 0);
  const Dense after = this->whole(basis);
  EXPECT_EQ(after.leftCols(3), before.leftCols(3));
  EXPECT_LT((after.rightCols(9) - before.rightCols(q.rows()) * q).norm(), 1e-13);
}

TEST(Block, RandomEntriesAreGaussianAndDoNotDependOnTheRanks) {
  constexpr Index size = 20000;
  const SmallVector spread = gathered(Block::gaussian(layout_of(size), 2, 7, 3));
  space::Triplets alone;
  alone.size = size;
  for (Index i = 0; i < size; ++i) alone.rows.push_back(i);
  alone.columns = alone.rows;
  alone.real.assign(size, 1.0);
  const ScaledPencil on_one_rank(Pencil{space::assemble(space::Comm(MPI_COMM_SELF), alone)});
  const Block whole = Block::gaussian(on_one_rank.layout(), 2, 7, 3);
  EXPECT_EQ(spread.real(), Eigen::Map<const Eigen::VectorXd>(whole.column(0), size));
  EXPECT_NEAR(std::abs(spread.mean()), 0, 0.03);
  EXPECT_NEAR(spread.squaredNorm() / size, 2, 0.06);
  EXPECT_NEAR(spread.real().array().pow(4).mean(), 3, 0.25);
  EXPECT_NEAR(spread.real().dot(spread.imag()) / size, 0, 0.03);
}

TEST(ScaledPencil, EquilibratesRowsAndColumnsAndKeepsTheEigenvalues) {
  Random random(2);
  const Problem plain = random_problem(12, true, random);
  const SmallVector rows = (9 * gaussian(12, 1, false, random)).array().exp();
  const SmallVector columns = (9 * gaussian(12, 1, false, random)).array().exp();
  const auto rescaled = [&](const Entries& m) {
    return from_dense(rows.asDiagonal() * m.dense() * columns.asDiagonal());
  };
  const ScaledPencil pencil(Pencil{(1e9 * rescaled(plain.a)).matrix(), rescaled(plain.b).matrix()});

  Basis<Complex> basis(pencil.layout(), 12);
  for (std::uint64_t j = 0; j < 12; ++j)
    basis.append(Block::gaussian(pencil.layout(), 2, 1, j), rounding);
  Dense v(12, 12);
  Dense av(12, 12);
  Dense bv(12, 12);
  for (Index j = 0; j < 12; ++j) {
    const Block x = basis.combine(SmallVector::Unit(12, j));
    v.col(j) = gathered(x);
    av.col(j) = gathered(pencil.apply_a(x));
    bv.col(j) = gathered(pencil.apply_b(x));
  }
  const Eigen::MatrixXd sizes = (av * v.adjoint()).cwiseAbs() + (bv * v.adjoint()).cwiseAbs();
  EXPECT_LT(sizes.rowwise().sum().maxCoeff() / sizes.rowwise().sum().minCoeff(), 2.01);
  EXPECT_LT(sizes.colwise().sum().maxCoeff() / sizes.colwise().sum().minCoeff(), 10);
  Result scaled;
  scaled.status = Status::converged;
  for (const Complex value : lapack_spectrum(av, bv).values)
    scaled.pairs.push_back({value * pencil.unit() / 1e9, {}});
  expect_values(scaled, lapack_spectrum(plain.a.dense(), plain.b.dense()).values, 1e-11);
}

TEST(ScaledPencil, TheRowRatioBoundsTheSpectrumOfAStandardProblem) {
  ScaledPencil pencil(
      Pencil{(tridiagonal(30, 1, -2, 1) + from_rows({{0, 500}, {-500, 0}})).matrix()});
  EXPECT_TRUE(pencil.b_is_diagonal());
  EXPECT_DOUBLE_EQ(pencil.row_ratio() * pencil.unit(), 500);
  const std::vector<double> columns = pencil.scaling().columns;
  pencil.rescale(columns, pencil.unit() / 2);
  EXPECT_DOUBLE_EQ(pencil.row_ratio() * pencil.unit(), 500);
}

TEST(ScaledPencil, TheRowRatioCountsEveryRowOfABThatPassesForDiagonal) {
  int diagonal_ones = 0;
  for (int k = 0; k < 40; ++k) {
    const double mass = 1e-16 * std::pow(1.05, k);
    const ScaledPencil pencil(
        Pencil{(tridiagonal(30, 0.01, -1, 0.01) + from_rows({{1.4}})).matrix(),
               (identity(30) + from_rows({{mass}})).matrix()});
    if (!pencil.b_is_diagonal()) continue;
    ++diagonal_ones;
    EXPECT_GE(pencil.row_ratio() * pencil.unit(), 1.399 / mass);
  }
  EXPECT_GT(diagonal_ones, 0);
}

TEST(Comm, ThrowsWhatMpiReturnsUnderErrorsReturn) {
  const space::OwnedComm own(world(), 0);
  MPI_Comm_set_errhandler(own.comm().raw(), MPI_ERRORS_RETURN);
  double value = 0;
  EXPECT_THAT([&] { own.comm().broadcast(&value, 1, /*root=*/world().size()); },
              testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("an MPI call failed")));
}

TEST(Runtime, AllowsThreadsBesideMpiAndGivesKokkosOne) {
  int level = MPI_THREAD_SINGLE;
  MPI_Query_thread(&level);
  EXPECT_GE(level, MPI_THREAD_FUNNELED);
  EXPECT_EQ(Kokkos::DefaultHostExecutionSpace().concurrency(), 1);
}

TEST(Comm, AFailureOnOneRankIsThrownOnAll) {
  const auto fail_with = [](auto error) {
    world().together([&] {
      if (world().rank() == world().size() - 1) throw decltype(error)(error);
    });
  };
  EXPECT_THAT([&] { fail_with(InputError("the cause")); },
              testing::ThrowsMessage<InputError>(HasSubstr("the cause")));
  EXPECT_THAT([&] { fail_with(std::bad_alloc()); },
              testing::ThrowsMessage<Error>(HasSubstr("out of memory")));
}

}  // namespace
}  // namespace rakes::test
