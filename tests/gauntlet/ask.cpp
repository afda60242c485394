#include "gauntlet/ask.hpp"

#include <Teuchos_CommHelpers.hpp>
#include <Tpetra_Core.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Vector.hpp>
#include <array>
#include <rakes/discrete.hpp>
#include <rakes/polynomial.hpp>
#include <rakes/rakes.hpp>

namespace rakes::gauntlet {
namespace {

using Map = Teuchos::RCP<const Tpetra::Map<>>;
using Global = Tpetra::Map<>::global_ordinal_type;
using Local = Tpetra::Map<>::local_ordinal_type;

Matrix::Part part_of(const Entries& entries, const Map& map, bool is_imaginary) {
  std::vector<Index> lengths(map->getGlobalNumElements());
  Index longest = 0;
  for (const Entry& entry : entries) longest = std::max(longest, ++lengths[entry.row]);
  const auto part = Teuchos::rcp(new Tpetra::CrsMatrix<>(map, longest));
  for (const Entry& entry : entries) {
    const auto row = static_cast<Global>(entry.row);
    const auto column = static_cast<Global>(entry.column);
    const double value = is_imaginary ? entry.value.imag() : entry.value.real();
    if (map->isNodeGlobalElement(row)) part->insertGlobalValues(row, 1, &value, &column);
  }
  part->fillComplete();
  return part;
}

Matrix matrix_of(const Entries& entries, const Map& map) {
  const Matrix::Part real = part_of(entries, map, false);
  return is_complex(entries) ? Matrix::complex(real, part_of(entries, map, true)) : Matrix(real);
}

std::vector<double> gathered(const Tpetra::Vector<>& vector) {
  const Map map = vector.getMap();
  const auto values = vector.getData();
  std::vector<double> own(map->getGlobalNumElements());
  for (Local i = 0; i < values.size(); ++i) {
    own[static_cast<Index>(map->getGlobalElement(i))] = values[i];
  }
  std::vector<double> all(own.size());
  Teuchos::reduceAll(*map->getComm(), Teuchos::REDUCE_SUM, static_cast<int>(own.size()), own.data(),
                     all.data());
  return all;
}

Answer ask_of_polynomial(const Specimen& specimen, const Question& question, const Map& map) {
  std::vector<Matrix> coefficients;
  coefficients.reserve(specimen.coefficients.size());
  for (const Entries& entries : specimen.coefficients)
    coefficients.push_back(matrix_of(entries, map));
  const Polynomial polynomial(coefficients);
  Answer answer;
  if (question.is_stability) {
    static_cast<StabilityResult&>(answer) = stability(polynomial, question.options);
  } else {
    static_cast<Result&>(answer) = eigs(polynomial, question.options);
  }
  return answer;
}

Answer ask_of_pencil(const Specimen& specimen, const Question& question, const Map& map) {
  Matrix a = matrix_of(specimen.a, map);
  if (question.is_matrix_free) a = Matrix::matrix_free(a.real(), a.imag());
  const Pencil pencil(a, specimen.is_standard ? Matrix() : matrix_of(specimen.b, map));
  Answer answer;
  if (question.is_stability) {
    static_cast<StabilityResult&>(answer) = question.is_discrete
                                                ? discrete_stability(pencil, question.options)
                                                : stability(pencil, question.options);
  } else {
    static_cast<Result&>(answer) = eigs(pencil, question.options);
  }
  return answer;
}

}  // namespace

Answer ask(const Specimen& specimen, const Question& question) {
  const Map map = Teuchos::rcp(new Tpetra::Map<>(specimen.size, 0, Tpetra::getDefaultComm()));
  Answer answer = specimen.coefficients.empty() ? ask_of_pencil(specimen, question, map)
                                                : ask_of_polynomial(specimen, question, map);
  for (const Eigenpair& pair : answer.pairs) {
    const std::vector<double> real = gathered(*pair.vector.real);
    const std::vector<double> imag = gathered(*pair.vector.imag);
    std::vector<Complex>& vector = answer.vectors.emplace_back(real.size());
    for (Index i = 0; i < real.size(); ++i) vector[i] = {real[i], imag[i]};
  }
  return answer;
}

void with_runtime(const std::function<void()>& work) {
  std::string name = "gauntlet";
  std::array<char*, 2> words{name.data(), nullptr};
  int argc = 1;
  char** argv = words.data();
  const Tpetra::ScopeGuard guard(&argc, &argv);
  work();
}

}  // namespace rakes::gauntlet
