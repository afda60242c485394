// The checks on what a caller passes in.

#include "dense/validate.hpp"

#include <string>

#include "dense/matrix.hpp"

namespace rakes::dense {
namespace {

using std::to_string;

// Conjugates that were computed separately may differ by rounding.
constexpr double conjugate_tolerance = 1e-12;

template <class T>
std::string size_of(MatrixView<T> m) {
  return to_string(m.rows()) + " x " + to_string(m.cols());
}

std::string entry(const char* name, Index i, Index j) {
  return std::string(name) + "(" + to_string(i) + ", " + to_string(j) + ")";
}

template <class T>
void require_view(MatrixView<T> m, const std::string& name) {
  if (m.rows() < 0 || m.cols() < 0) throw InputError(name + " is " + size_of(m));
  if (m.empty()) return;
  if (m.data() == nullptr) throw InputError(name + " is " + size_of(m) + " but has no data");
  if (m.stride() < m.rows()) {
    throw InputError(name + " needs stride >= rows, but " + to_string(m.stride()) + " < " +
                     to_string(m.rows()));
  }
}

template <class T>
void require_basis(MatrixView<T> m, const std::string& name, Index cols) {
  require_view(m, name);
  if (!m.empty() && m.cols() != cols) {
    throw InputError(name + " is " + size_of(m) + " but needs " + to_string(cols) + " columns");
  }
}

template <class T>
void require_finite_entries(MatrixView<T> m, const char* name) {
  for (Index j = 0; j < m.cols(); ++j) {
    for (Index i = 0; i < m.rows(); ++i) {
      if (!is_finite(m(i, j))) throw InputError(entry(name, i, j) + " is not finite");
    }
  }
}

// The pair is block triangular about its subdiagonal number `offset`.
template <class T>
void require_band(const Pair<T>& pair, Index offset, bool blocks_in_b, const char* form) {
  bool block_may_start = is_real<T>;
  for (Index j = 0; j < pair.a.cols(); ++j) {
    bool block_starts = false;
    for (Index i = j + offset + 1; i < pair.a.rows(); ++i) {
      const bool in_b = pair.b(i, j) != 0.0;
      if (pair.a(i, j) == 0.0 && !in_b) continue;
      block_starts = block_may_start && i == j + offset + 1 && (blocks_in_b || !in_b);
      if (!block_starts) {
        throw InputError(std::string("the pair is not in ") + form +
                         " form: " + entry(in_b ? "B" : "A", i, j) + " is not zero");
      }
    }
    block_may_start = is_real<T> && !block_starts;
  }
}

}  // namespace

template <class T>
void require_shape(const Pair<T>& pair, Index extra_rows) {
  require_view(pair.a, "A");
  require_view(pair.b, "B");
  if (pair.a.rows() != pair.a.cols() + extra_rows) {
    throw InputError("A is " + size_of(pair.a) + " but must be " +
                     (extra_rows == 0 ? "square" : "(k + 1) x k"));
  }
  if (pair.b.rows() != pair.a.rows() || pair.b.cols() != pair.a.cols()) {
    throw InputError("A is " + size_of(pair.a) + " but B is " + size_of(pair.b));
  }
  require_basis(pair.q, "Q", pair.a.rows());
  require_basis(pair.z, "Z", pair.a.cols());
}

template <class T>
void require_finite(const Pair<T>& pair) {
  require_finite_entries(pair.a, "A");
  require_finite_entries(pair.b, "B");
}

template <class T>
void require_hessenberg(const Pair<T>& pair) {
  require_band(pair, 1, true, "Hessenberg");
}

template <class T>
void require_schur_form(const Pair<T>& pair) {
  require_band(pair, 0, false, "Schur");
}

template <class T>
void require_points(const std::vector<Ratio>& points, const char* noun) {
  const auto name = [&](Index k) { return std::string(noun) + " " + to_string(k); };
  for (Index k = 0; k < length(points); ++k) {
    const Ratio& point = at(points, k);
    if (!is_finite(point.alpha) || !is_finite(point.beta)) {
      throw InputError(name(k) + " needs a finite alpha and beta; infinity is 1 / 0");
    }
  }
  for (Index k = 0; k < length(points); ++k) {
    const Ratio point = with_real_beta(at(points, k));
    if (width_of<T>(point) == 1) continue;
    const Ratio next = ++k < length(points) ? with_real_beta(at(points, k)) : Ratio();
    const Complex mine = std::conj(point.alpha) * next.beta;
    if (width_of<T>(next) == 1 ||
        abs1(mine - next.alpha * point.beta) > conjugate_tolerance * abs1(mine)) {
      throw InputError(name(k - 1) + " is complex, so for a real pair its conjugate must follow");
    }
  }
}

template void require_shape(const Pair<double>&, Index);
template void require_shape(const Pair<Complex>&, Index);
template void require_finite(const Pair<double>&);
template void require_finite(const Pair<Complex>&);
template void require_hessenberg(const Pair<double>&);
template void require_hessenberg(const Pair<Complex>&);
template void require_schur_form(const Pair<double>&);
template void require_schur_form(const Pair<Complex>&);
template void require_points<double>(const std::vector<Ratio>&, const char*);
template void require_points<Complex>(const std::vector<Ratio>&, const char*);

}  // namespace rakes::dense
