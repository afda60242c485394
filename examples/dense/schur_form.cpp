// The modes of a damped chain of masses, by rakes::dense alone: a Schur form, the least damped
// modes moved to the front, and their eigenvectors.

#include <cstdio>
#include <rakes/dense.hpp>
#include <vector>

namespace dense = rakes::dense;

int main() {
  // M x'' + D x' + K x = 0 becomes A y = lambda B y for y = (x, x'). The last mass is zero, so B
  // is singular.
  constexpr dense::Index kMasses = 4;
  constexpr dense::Index n = 2 * kMasses;
  std::vector<double> a(n * n), b(n * n), z(n * n);
  const dense::Pair<double> pair{{a.data(), n, n}, {b.data(), n, n}, {}, {z.data(), n, n}};
  for (dense::Index i = 0; i < kMasses; ++i) {
    const dense::Index row = kMasses + i;
    pair.a(i, row) = pair.b(i, i) = 1;
    pair.a(row, i) = -2;
    if (i > 0) pair.a(row, i - 1) = pair.a(row - 1, i) = 1;
    pair.a(row, row) = -0.1 * static_cast<double>(i + 1);
    pair.b(row, row) = i + 1 < kMasses ? 1 : 0;
  }
  for (dense::Index i = 0; i < n; ++i) pair.z(i, i) = 1;

  const dense::SchurReport report = dense::schur(pair);
  if (report.status != dense::Status::converged) return 1;

  std::vector<bool> lightly_damped;
  for (const dense::Ratio& value : report.eigenvalues) {
    lightly_damped.push_back(!value.is_infinite() && value.value().real() > -1);
  }
  if (!dense::reorder(pair, lightly_damped)) return 1;

  std::vector<dense::Complex> storage(n * n);
  const dense::MatrixView<dense::Complex> vectors(storage.data(), n, n);
  dense::right_eigenvectors(pair, vectors);
  dense::Index j = 0;
  for (const dense::Ratio& value : dense::eigenvalues(pair)) {
    std::printf("%9.5f %+8.5fi   the first mass moves by %.3f\n", value.value().real(),
                value.value().imag(), std::abs(vectors(0, j++)));
  }
}
