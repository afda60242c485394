// The pencil as a Trilinos program would hand it over: any maps, any communicator.

#include <gmock/gmock.h>

#include <functional>

#include "space/tpetra.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using space::CrsMatrix;
using space::GlobalId;
using space::Map;
using testing::HasSubstr;
using Teuchos::RCP;
using Communicator = RCP<const Teuchos::Comm<int>>;

Communicator everyone() { return Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_WORLD)); }

struct Numbering {
  std::function<GlobalId(Index)> id = [](Index row) { return row; };
  /// Taken modulo the number of ranks.
  std::function<Index(Index)> owner = [](Index row) { return row; };
  GlobalId base = 0;

  RCP<const Map> map(Index size, const Communicator& comm) const {
    std::vector<GlobalId> ids;
    for (Index row = 0; row < size; ++row) {
      if (owner(row) % comm->getSize() == comm->getRank()) ids.push_back(id(row));
    }
    return Teuchos::rcp(
        new Map(static_cast<std::size_t>(size), Teuchos::arrayViewFromVector(ids), base, comm));
  }

  RCP<CrsMatrix> unfinished(const Entries& entries, const RCP<const Map>& rows) const {
    auto matrix = Teuchos::rcp(new CrsMatrix(rows, 8));
    for (const auto& entry : entries.list) {
      if (!rows->isNodeGlobalElement(id(entry.row))) continue;
      matrix->insertGlobalValues(id(entry.row), Teuchos::tuple(id(entry.column)),
                                 Teuchos::tuple(entry.value.real()));
    }
    return matrix;
  }

  RCP<const CrsMatrix> matrix(const Entries& entries, const Communicator& comm,
                              const Numbering* of_rows = nullptr) const {
    const RCP<const Map> domain = map(entries.size, comm);
    const auto matrix =
        unfinished(entries, of_rows != nullptr ? of_rows->map(entries.size, comm) : domain);
    matrix->fillComplete(domain, domain);
    return matrix;
  }
};

Entries one_to_twelve() { return diagonal({1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}); }

void expect_twelve_to_seven(const Numbering& numbering, const Communicator& comm) {
  expect_certified(eigs({numbering.matrix(one_to_twelve(), comm)}), {12, 11, 10, 9, 8, 7}, 1e-12);
}

TEST(Maps, RanksMayOwnFewRowsOrNone) {
  expect_twelve_to_seven({}, everyone());
  for (const Index only : {0, 1}) {
    Numbering lopsided;
    lopsided.owner = [only](Index row) { return only + 2 * (row % 2); };
    expect_twelve_to_seven(lopsided, everyone());
  }
}

TEST(Maps, SolvesRunOnSomeRanksThenOnDisjointHalvesThenOnAll) {
  const int half = 2 * world().rank() / world().size();
  const Communicator part = everyone()->split(half, world().rank());
  if (half == 0) expect_twelve_to_seven({}, part);
  expect_twelve_to_seven({}, part);
  expect_twelve_to_seven({}, everyone());
}

TEST(Maps, NumberingAndPatternsDoNotChangeTheValues) {
  constexpr Index size = 101;
  Problem problem{tridiagonal(size, 1.1, -2, 0.9), identity(size)};
  for (Index i = 0; i < size; ++i) problem.b.add(i, (i + 37) % size, 0.1);
  const std::vector<Complex> spectrum =
      lapack_spectrum(problem.a.dense(), problem.b.dense()).values;

  std::vector<Numbering> numberings(4);
  numberings[0].id = [](Index row) { return 43 * row % size; };
  numberings[1].id = [](Index row) { return 10 * row; };
  numberings[2].id = [](Index row) { return row + 1; };
  numberings[2].base = 1;
  numberings[3].owner = [](Index row) { return row / 7; };
  const Numbering other_rows;
  for (const Numbering& numbering : numberings) {
    const Numbering* rows = &numbering == &numberings[3] ? &other_rows : nullptr;
    for (const std::string solver : {"", "klu2"}) {
      Options options = iterating();
      options.solver = solver;
      const auto a = numbering.matrix(problem.a, everyone());
      const Result result = eigs({a, numbering.matrix(problem.b, everyone(), rows)}, options);
      expect_best_of(result, spectrum, options, 1e-9);
      EXPECT_TRUE(result.coverage.certified);
      EXPECT_TRUE(result.pairs.at(0).vector.real->getMap()->isSameAs(*a->getDomainMap()));
    }
  }
}

TEST(Maps, UnfitMatricesAreRefusedWithTheCause) {
  const Numbering plain;
  const auto a = plain.matrix(identity(12), everyone());
  EXPECT_THAT(refusal({Matrix()}), HasSubstr("A is null"));
  EXPECT_THAT(refusal({a, plain.matrix(identity(11), everyone())}),
              HasSubstr("A is 12 x 12 but B is 11 x 11"));
  const auto open = plain.unfinished(identity(12), plain.map(12, everyone()));
  EXPECT_THAT(refusal({a, open}), HasSubstr("B is not fill-complete"));
  open->fillComplete(plain.map(13, everyone()), plain.map(12, everyone()));
  EXPECT_THAT(refusal({open}), HasSubstr("A must be square, but it is 12 x 13"));
  Numbering gapped;
  gapped.id = [](Index row) { return 2 * row; };
  EXPECT_THAT(refusal({a, gapped.matrix(identity(12), everyone())}),
              HasSubstr("must be the domain map of A"));
}

}  // namespace
}  // namespace rakes::test
