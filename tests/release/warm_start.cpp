// A program as a user of the release wrote it: warm_start CHECKPOINT STEPS
//
// It solves one pencil, and starts a nearby one from those pairs. That run resumes from CHECKPOINT
// if the file exists, and stops after STEPS steps. Exit code 0 means a right and certified answer,
// and 3 that it stopped.

#include <Tpetra_Core.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <cmath>
#include <iostream>
#include <rakes/rakes.hpp>
#include <string>

namespace {

using Matrix = Tpetra::CrsMatrix<>;
using Row = Matrix::global_ordinal_type;

constexpr Row order = 80;
constexpr int count = 3;

/// Its eigenvalues are 2 coupling cos(j pi / (order + 1)) - 2.
Teuchos::RCP<const Matrix> tridiagonal(double coupling) {
  const auto map = Teuchos::rcp(new Tpetra::Map<>(order, 0, Tpetra::getDefaultComm()));
  const auto matrix = Teuchos::rcp(new Matrix(map, 3));
  for (Row i = map->getMinGlobalIndex(); i <= map->getMaxGlobalIndex(); ++i) {
    for (Row j = std::max<Row>(i - 1, 0); j <= std::min(i + 1, order - 1); ++j) {
      matrix->insertGlobalValues(i, Teuchos::tuple(j), Teuchos::tuple(i == j ? -2 : coupling));
    }
  }
  matrix->fillComplete();
  return matrix;
}

bool is_right(const rakes::Result& result, double coupling) {
  const double angle = std::acos(-1.0) / (order + 1);
  int j = 0;
  for (const rakes::Eigenpair& pair : result.pairs) {
    if (!(std::abs(pair.value - (2 * coupling * std::cos(++j * angle) - 2)) < 1e-9)) return false;
  }
  return j == count && result.coverage.certified;
}

}  // namespace

int main(int argc, char** argv) try {
  const Tpetra::ScopeGuard scope(&argc, &argv);
  if (argc != 3) return 2;
  rakes::Options options;
  options.count = count;
  options.warm_start = rakes::eigs({tridiagonal(1)}, options).pairs;

  options.checkpoint = argv[1];
  options.resume = true;
  options.stop = [steps = std::stoi(argv[2])]() mutable { return --steps < 0; };
  constexpr double coupling = 0.99;
  const rakes::Result result = rakes::eigs({tridiagonal(coupling)}, options);

  if (Tpetra::getDefaultComm()->getRank() == 0) {
    std::cout << (result.was_resumed ? "Resumed. " : "Afresh. ") << result.coverage.statement
              << '\n';
  }
  if (result.was_interrupted) return 3;
  return is_right(result, coupling) ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
