// Pairs from the data folder, and the experiment of section 3.2 of "A rational QZ method".

#include "contour.hpp"

#include <memory>

#include "io/formats.hpp"

namespace rakes::dense::testing {

Matrix<Complex> read_dense(const std::string& path) {
  const auto [header, entries, warnings] = io::parse_matrix_file(path);
  Matrix<Complex> m(header.size, header.size);
  for (std::size_t k = 0; k < entries.real.size(); ++k) {
    m(entries.rows[k], entries.columns[k]) +=
        Complex(entries.real[k], entries.imag.empty() ? 0.0 : entries.imag[k]);
  }
  return m;
}

Range ContourResult::swept() const {
  std::vector<Index> rows = {0, length(inside)};
  for (const Deflation& split : deflations) {
    if (split.poles_introduced == 0) rows.push_back(split.row);
  }
  std::sort(rows.begin(), rows.end());
  Range largest;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    if (rows[k] - rows[k - 1] > largest.size()) largest = {rows[k - 1], rows[k]};
  }
  return largest;
}

Index ContourResult::misplaced(Index row) const {
  const Range block = swept();
  Index count = 0;
  for (Index j = block.begin; j < block.end; ++j) count += at(inside, j) == (j < row) ? 1 : 0;
  return count;
}

Deflation ContourResult::best() const {
  Deflation found;
  for (const Deflation& candidate : deflations) {
    if (misplaced(candidate.row) < misplaced(found.row)) found = candidate;
  }
  return found;
}

ContourResult split_by_contour(const std::string& data_folder, const ContourCase& problem) {
  const std::string stem = data_folder + "/collection/" + problem.name;
  Matrix<Complex> a = read_dense(stem + "a.mtx.gz");
  Matrix<Complex> b = read_dense(stem + "b.mtx.gz");
  const Pair<Complex> pair{a.view(), b.view()};
  balance(pair);
  ContourResult result;
  const Ellipse& ellipse = problem.ellipse;
  result.deflations =
      reduce_to_hessenberg(pair, poles_on_ellipse(ellipse, problem.nodes, a.rows() - 1));
  SchurOptions options;
  options.eigenvalues_only = true;
  for (const Ratio& value : hessenberg_schur(pair, options).eigenvalues) {
    const Complex z = value.value() - ellipse.center;
    result.inside.push_back(std::hypot(z.real() / ellipse.radius_x, z.imag() / ellipse.radius_y) <
                            1);
  }
  return result;
}

}  // namespace rakes::dense::testing
