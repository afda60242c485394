#include <gtest/gtest.h>

#include <Teuchos_ParameterList.hpp>
#include <rakes/amesos2.hpp>
#include <rakes/error.hpp>

#include "space/block.hpp"
#include "space/tpetra.hpp"
#include "support/entries.hpp"

namespace rakes::test {
namespace {

using space::Block;

double residual_of(Amesos2Solver& solver, const Matrix& a, Teuchos::ETransp mode) {
  Block b = Block::gaussian(space::Layout(a.real()->getDomainMap()), 3, 1, 0);
  Block x(b.layout(), 3);
  solver.solve(&x.tpetra(), &b.tpetra());
  a.real()->apply(x.tpetra(), b.tpetra(), mode, -1, 1);
  return b.norm() / x.norm();
}

TEST(FrontalInAmesos2, SolvesAndFollowsANewMatrix) {
  Entries entries = tridiagonal(200, 2, 0, -1);
  const Matrix first = entries.matrix();
  const auto solver = create_frontal_solver(first.real());
  solver->symbolicFactorization().numericFactorization();
  EXPECT_LT(residual_of(*solver, first, Teuchos::NO_TRANS), 1e-13);

  const auto parameters = Teuchos::parameterList("Amesos2");
  parameters->set("Transpose", true).sublist("Frontal").set("Threads", 2);
  solver->setParameters(parameters);
  entries.add(0, 150, 3);
  for (const Matrix& next : {entries.matrix(), (2 * entries).matrix()}) {
    solver->setA(next.real(), Amesos2::SYMBFACT);
    solver->numericFactorization();
    EXPECT_LT(residual_of(*solver, next, Teuchos::TRANS), 1e-13);
  }
}

TEST(FrontalInAmesos2, RefusesASingularMatrixAndBadParametersOnEveryRank) {
  const auto solver = create_frontal_solver(diagonal({1, 2, 0, 4}).matrix().real());
  EXPECT_THROW(solver->symbolicFactorization().numericFactorization(), Error);
  const auto parameters = Teuchos::parameterList("Amesos2");
  parameters->sublist("Frontal").set("Threads", 0);
  EXPECT_THROW(solver->setParameters(parameters), InputError);
}

}  // namespace
}  // namespace rakes::test
