// A pencil as it is stored, and the truth about it.
#pragma once

#include <complex>
#include <cstddef>
#include <limits>
#include <vector>

namespace rakes::gauntlet {

using Complex = std::complex<double>;
using Index = std::size_t;

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr long double pi = 3.14159265358979323846264338327950288L;

struct Entry {
  Index row;
  Index column;
  Complex value;
};

/// No position occurs twice.
using Entries = std::vector<Entry>;

struct TrueValue {
  Complex value;
  /// The stored pencil has its eigenvalue within this distance.
  double uncertainty = 0;
  /// How far errors of 10^4 roundings could move it. No solver is asked to do better.
  double blur = 0;
  /// Of its Jordan block.
  Index order = 1;
};

struct Specimen {
  Index size = 0;
  Entries a;
  Entries b;
  /// Those of a polynomial, the constant one first. If there are any, A and B are empty.
  std::vector<Entries> coefficients;
  /// Whether B is the identity, and is to be left out of the call.
  bool is_standard = false;
  /// The finite values, one for each copy, without those of the constrained unknowns.
  std::vector<TrueValue> spectrum;
  /// The scale of the leading values. Relative accuracy is not asked of smaller ones.
  double unit = 1;
  /// Rounding has left the infinite eigenvalues beyond this modulus.
  double horizon = infinity;
  /// For each unknown, whether a boundary row sets it to zero.
  std::vector<bool> is_constrained;
  /// Whether that takes BoundaryRows::drop, as for lone rows and for the penalty rows of a map.
  bool drops_boundary_rows = false;
  /// Whether it stands for B x' = A x.
  bool is_map = false;
};

/// The matrices M_k with sum z^k M_k x = 0: those of the polynomial, or A and -B.
inline std::vector<Entries> terms_of(const Specimen& specimen) {
  if (!specimen.coefficients.empty()) return specimen.coefficients;
  std::vector<Entries> terms{specimen.a, specimen.b};
  for (Entry& entry : terms.back()) entry.value = -entry.value;
  return terms;
}

inline bool is_complex(const Entries& entries) {
  for (const Entry& entry : entries) {
    if (entry.value.imag() != 0) return true;
  }
  return false;
}

inline bool is_complex(const Specimen& specimen) {
  for (const Entries& coefficient : specimen.coefficients) {
    if (is_complex(coefficient)) return true;
  }
  return is_complex(specimen.a) || is_complex(specimen.b);
}

}  // namespace rakes::gauntlet
