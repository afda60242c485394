#include <gmock/gmock.h>

#include <AnasaziBasicEigenproblem.hpp>
#include <AnasaziBlockKrylovSchurSolMgr.hpp>
#include <AnasaziTpetraAdapter.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <rakes/anasazi.hpp>

#include "support/message.hpp"
#include "support/oracle.hpp"

namespace rakes::test {
namespace {

using namespace std::complex_literals;
using MV = Tpetra::MultiVector<>;
using OP = Tpetra::Operator<>;
using Basic = Anasazi::BasicEigenproblem<double, MV, OP>;
using Solution = Anasazi::Eigensolution<double, MV>;
using List = Teuchos::ParameterList;
using testing::ElementsAre;
using testing::HasSubstr;
using Teuchos::RCP;

/// A matrix whose entries cannot be seen.
class Opaque : public OP {
 public:
  explicit Opaque(const Entries& entries) : inner_(entries.matrix().real()) {}
  RCP<const Tpetra::Map<>> getDomainMap() const override { return inner_->getDomainMap(); }
  RCP<const Tpetra::Map<>> getRangeMap() const override { return inner_->getRangeMap(); }
  void apply(const MV& x, MV& y, Teuchos::ETransp mode, double alpha, double beta) const override {
    inner_->apply(x, y, mode, alpha, beta);
  }

 private:
  Matrix::Operator inner_;
};

Matrix::Operator assembled(const Entries& entries) { return entries.matrix().real(); }
Matrix::Operator opaque(const Entries& entries) { return Teuchos::rcp(new Opaque(entries)); }

RCP<Basic> posed(const Matrix::Operator& op, const Matrix::Operator& m, int count,
                 bool is_hermitian = false) {
  const auto start = Teuchos::rcp(new MV(op->getDomainMap(), 1));
  start->randomize();
  auto problem = Teuchos::rcp(new Basic(op, m, start));
  problem->setNEV(count);
  problem->setHermitian(is_hermitian);
  problem->setProblem();
  return problem;
}

List asking(const char* which) { return List().set("Which", which); }

Solution by_rakes(const RCP<Basic>& problem, const List& list) {
  EXPECT_EQ(AnasaziSolverManager(problem, list).solve(), Anasazi::Converged);
  return problem->getSolution();
}

Solution by_krylov_schur(const RCP<Basic>& problem, List list) {
  Anasazi::BlockKrylovSchurSolMgr<double, MV, OP> manager(problem, list);
  EXPECT_EQ(manager.solve(), Anasazi::Converged);
  return problem->getSolution();
}

List for_both(const char* which) {
  return asking(which)
      .set("Convergence Tolerance", 1e-12)
      .set("Num Blocks", 40)
      .set("Maximum Restarts", 300);
}

std::string refusal_of(const RCP<Basic>& problem, const List& list) {
  return message_of([&] { AnasaziSolverManager(problem, list).solve(); });
}

Complex value_in(const Solution& solution, int j) {
  const auto& value = solution.Evals.at(static_cast<std::size_t>(j));
  return {value.realpart, value.imagpart};
}

Dense columns_of(const MV& vectors) {
  Dense all(static_cast<Index>(vectors.getGlobalLength()),
            static_cast<Index>(vectors.getNumVectors()));
  for (Index j = 0; j < all.cols(); ++j) {
    const auto column = vectors.getVector(static_cast<std::size_t>(j));
    all.col(j) = gathered(ComplexVector{column, column}).real();
  }
  return all;
}

/// Unpacks the vectors as Anasazi's documentation says.
void expect_eigenvectors(const Solution& solution, const Problem& problem) {
  const Dense stored = columns_of(*solution.Evecs);
  ASSERT_EQ(stored.cols(), solution.numVecs);
  const Dense a = problem.a.dense();
  const Dense b = problem.b.dense();
  for (int j = 0; j < solution.numVecs; ++j) {
    const int index = solution.index.at(static_cast<std::size_t>(j));
    space::SmallVector x = stored.col(index < 0 ? j - 1 : j);
    if (index != 0) x += Complex(0, index) * stored.col(index < 0 ? j : j + 1);
    EXPECT_LT((a * x - value_in(solution, j) * (b * x)).norm(), 1e-8 * x.norm()) << j;
  }
}

void expect_same_values(const Solution& ours, const Solution& theirs) {
  ASSERT_EQ(ours.numVecs, theirs.numVecs);
  EXPECT_EQ(ours.index, theirs.index);
  for (int j = 0; j < ours.numVecs; ++j) {
    EXPECT_LT(std::abs(value_in(ours, j) / value_in(theirs, j) - 1.0), 1e-10) << j;
  }
}

void expect_orthonormal(const MV& vectors, const Entries& m) {
  const Dense x = columns_of(vectors);
  EXPECT_LT((x.adjoint() * m.dense() * x - Dense::Identity(x.cols(), x.cols())).norm(), 1e-12);
}

/// Real values and conjugate pairs, at both ends of the spectrum.
Entries unsymmetric() {
  Random random(3);
  Entries entries = from_dense(gaussian(40, 40, false, random)) + tridiagonal(110, 1.1, -0.3, 0.9);
  for (Index i = 0; i < 40; ++i) entries.add(i, i + 60, 1);
  return entries;
}

Entries graded(Index size) {
  Entries entries{size};
  for (Index i = 0; i < size; ++i) entries.add(i, i, 1 + static_cast<double>(i) / 10);
  return entries;
}

TEST(Anasazi, KrylovSchurAndOurManagerGiveTheSameSolution) {
  const Entries a = unsymmetric();
  for (const char* which : {"LR", "SR", "LM"}) {
    SCOPED_TRACE(which);
    const auto problem = posed(assembled(a), {}, 6);
    const Solution theirs = by_krylov_schur(problem, for_both(which));
    const Solution ours = by_rakes(problem, for_both(which));
    expect_same_values(ours, theirs);
    EXPECT_THAT(ours.index, testing::Contains(-1));
    expect_eigenvectors(ours, standard(a));
    expect_orthonormal(*ours.Espace, identity(a.size));
  }
}

TEST(Anasazi, AValueNearAComplexTargetBringsItsConjugate) {
  const Entries a = from_rows({{1, 3}, {-3, 1}}) + graded(100);
  // The smaller basis makes the arithmetic complex.
  for (const int basis : {60, 11}) {
    const List list = List().set("Target", "1-2i").set("Maximum Subspace Dimension", basis);
    const Solution solution =
        by_rakes(posed(assembled(a), {}, 2), List(list).set("Certify", false));
    EXPECT_THAT(solution.index, ElementsAre(1, -1, 0));
    EXPECT_LT(std::abs(value_in(solution, 0) - (1.0 + 3i)), 1e-9);
    expect_eigenvectors(solution, standard(a));
  }
}

TEST(Anasazi, AHermitianPencilGetsRealValuesAndVectorsOrthonormalInM) {
  const Problem half{tridiagonal(50, -1, 2, -1), graded(50)};
  const Problem twice = half + half;
  const Solution solution =
      by_rakes(posed(assembled(twice.a), assembled(twice.b), 6, true), asking("SM"));
  EXPECT_THAT(solution.index, ElementsAre(0, 0, 0, 0, 0, 0));
  EXPECT_NEAR(value_in(solution, 4).real(), value_in(solution, 5).real(), 1e-12);
  expect_eigenvectors(solution, twice);
  expect_orthonormal(*solution.Evecs, twice.b);
}

/// K^-1 M, which is self-adjoint in M.
Entries shift_inverted(const Problem& problem) {
  Dense product = problem.b.dense();
  for (Index j = 0; j < product.cols(); ++j) {
    product.col(j) = lapack_solve(problem.a.dense(), product.col(j));
  }
  return from_dense(product);
}

TEST(Anasazi, AShiftAndInvertOperatorKeepsItsOwnEigenvalues) {
  const Problem pencil{tridiagonal(80, -1, 2, -1), graded(80)};
  const Entries inverted = shift_inverted(pencil);
  for (const auto& op : {assembled(inverted), opaque(inverted)}) {
    const auto problem = posed(op, assembled(pencil.b), 4, true);
    const Solution theirs = by_krylov_schur(problem, for_both("LM"));
    const Solution ours = by_rakes(problem, for_both("LM"));
    expect_same_values(ours, theirs);
    expect_orthonormal(*ours.Evecs, pencil.b);
  }
}

TEST(Anasazi, AnOperatorWithMNeedsItsRoleStated) {
  const Problem pencil{tridiagonal(60, 0.9, -2, 1.1), graded(60)};
  const auto problem = posed(opaque(pencil.a), assembled(pencil.b), 2);
  EXPECT_THAT(refusal_of(problem, asking("LR")), HasSubstr("\"Role of M\""));
  expect_eigenvectors(by_rakes(problem, asking("LR").set("Role of M", "inner product")),
                      standard(pencil.a));
  expect_eigenvectors(by_rakes(problem, asking("LR").set("Role of M", "mass matrix")), pencil);
}

TEST(Anasazi, TooFewValuesAreUnconverged) {
  const auto problem = posed(assembled(graded(6)), assembled(diagonal({1, 1, 1, 0, 0, 0})), 5);
  EXPECT_EQ(AnasaziSolverManager(problem, asking("LR")).solve(), Anasazi::Unconverged);
  EXPECT_EQ(problem->getSolution().numVecs, 3);
}

TEST(Anasazi, WhatHadNoEffectIsNamedAndPrintedOnlyIfAsked) {
  const auto problem = posed(assembled(graded(100)), {}, 2);
  problem->setPrec(assembled(identity(100)));
  problem->setProblem();
  const auto text = Teuchos::rcp(new std::ostringstream);
  List list = for_both("LR").set("Output Stream", Teuchos::fancyOStream(RCP<std::ostream>(text)));
  AnasaziSolverManager quiet(problem, list);
  quiet.solve();
  EXPECT_TRUE(warns_of(quiet.result(), "had no effect: Num Blocks."));
  EXPECT_TRUE(warns_of(quiet.result(), "preconditioner was not used"));
  EXPECT_EQ(text->str(), "");
  EXPECT_TRUE(quiet.getTimers().empty());

  list.set("Verbosity", Anasazi::Warnings + Anasazi::FinalSummary + Anasazi::TimingDetails +
                            Anasazi::IterationDetails);
  AnasaziSolverManager loud(problem, list);
  loud.solve();
  for (const char* words : {"Num Blocks", "1.090000000000e+01", "s factorising", "pass 1"}) {
    EXPECT_THAT(text->str(), HasSubstr(words));
  }
  EXPECT_GT(loud.getTimers().at(2)->numCalls(), 0);
  EXPECT_GT(loud.getNumIters(), 0);
}

TEST(Anasazi, WhatCannotBeDoneIsRefused) {
  const auto problem = posed(assembled(graded(30)), {}, 2);
  EXPECT_THAT(refusal_of(problem, asking("LI")), HasSubstr("not supported"));
  EXPECT_THAT(refusal_of(problem, List().set("Num Bloks", 9)), HasSubstr("mean \"Num Blocks\""));
  EXPECT_THAT(refusal_of(problem, List().set("Num Eigenvalues", 3)), HasSubstr("NEV is 2"));
  EXPECT_THAT(refusal_of(problem, List().set("Verbosity", "high")), HasSubstr("sum of MsgType"));
  EXPECT_THAT(refusal_of(problem, List().set("Arithmetic", "complex")), HasSubstr("real vectors"));
  problem->setA(assembled(identity(30)));
  EXPECT_THAT(refusal_of(problem, {}), HasSubstr("setProblem()"));
  problem->setProblem();
  EXPECT_THAT(refusal_of(problem, {}), HasSubstr("different matrices"));
  problem->setAuxVecs(problem->getInitVec());
  problem->setProblem();
  EXPECT_THAT(refusal_of(problem, {}), HasSubstr("auxiliary vectors"));

  const Matrix::Operator a = assembled(graded(30));
  EXPECT_THAT(refusal_of(posed(a, assembled(identity(31)), 2), {}), HasSubstr("domain and range"));
  EXPECT_THAT(refusal_of(posed(a, assembled(-1 * identity(30)), 2, true), asking("LM")),
              HasSubstr("not positive definite"));
  EXPECT_THAT(refusal_of(posed(a, {}, 2, true), {}), HasSubstr("give \"Which\""));
  EXPECT_THAT(refusal_of(posed(a, {}, 2), asking("LM").set("Target", 1.5)), HasSubstr("ambiguous"));
  EXPECT_THAT(refusal_of(posed(assembled(unsymmetric()), {}, 2, true), {}),
              HasSubstr("not symmetric"));
}

}  // namespace
}  // namespace rakes::test
