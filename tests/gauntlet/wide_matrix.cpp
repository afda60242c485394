#include "gauntlet/wide_matrix.hpp"

#include <algorithm>

namespace rakes::gauntlet {
namespace {

Real size_of(Wide z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// p x + q y. What cancels is left out, so that Q I Q^H has no entries off its diagonal.
WideRow combined(Wide p, const WideRow& x, Wide q, const WideRow& y) {
  constexpr Real noise = 16 * std::numeric_limits<Real>::epsilon();
  WideRow sum;
  sum.reserve(x.size() + y.size());
  auto i = x.begin();
  auto j = y.begin();
  while (i != x.end() || j != y.end()) {
    const Index column =
        j == y.end() || (i != x.end() && i->first < j->first) ? i->first : j->first;
    const Wide first = i != x.end() && i->first == column ? p * (i++)->second : 0;
    const Wide second = j != y.end() && j->first == column ? q * (j++)->second : 0;
    if (size_of(first + second) > noise * size_of(first)) sum.emplace_back(column, first + second);
  }
  return sum;
}

/// Takes the steps on the rows, and returns the transpose.
WideMatrix stepped_and_transposed(WideMatrix matrix, const std::vector<Step>& steps) {
  for (const auto& [i, j, m] : steps) {
    WideRow upper = combined(m[0], matrix[i], m[1], matrix[j]);
    matrix[j] = combined(m[2], matrix[i], m[3], matrix[j]);
    matrix[i] = std::move(upper);
  }
  WideMatrix transpose(matrix.size());
  for (Index i = 0; i < matrix.size(); ++i) {
    for (const auto& [j, value] : matrix[i]) transpose[j].emplace_back(i, value);
  }
  return transpose;
}

Step inverted(const Step& step) {
  const auto& m = step.m;
  const Wide determinant = m[0] * m[3] - m[1] * m[2];
  return {step.i,
          step.j,
          {m[3] / determinant, -m[1] / determinant, -m[2] / determinant, m[0] / determinant}};
}

}  // namespace

void add_to(WideRow& row, Index column, Wide value) {
  if (value == Wide(0)) return;
  const auto place =
      std::find_if(row.begin(), row.end(), [&](const auto& term) { return term.first >= column; });
  if (place != row.end() && place->first == column) {
    place->second += value;
  } else {
    row.emplace(place, column, value);
  }
}

Real norm_of(const WideRow& row) {
  Real sum = 0;
  for (const auto& term : row) sum += std::sqrt(std::norm(term.second));
  return sum;
}

void Equivalence::add(const Step& on_rows, const Step& on_columns) {
  rows_.push_back(on_rows);
  columns_.push_back(on_columns);
}

void Equivalence::add_similarity(const Step& step) {
  Step on_columns = inverted(step);
  std::swap(on_columns.m[1], on_columns.m[2]);
  add(step, on_columns);
}

WideMatrix Equivalence::apply(WideMatrix matrix) const {
  return stepped_and_transposed(stepped_and_transposed(std::move(matrix), rows_), columns_);
}

Equivalence Equivalence::inverse() const {
  Equivalence undoing;
  for (Index k = rows_.size(); k-- > 0;) undoing.add(inverted(rows_[k]), inverted(columns_[k]));
  return undoing;
}

}  // namespace rakes::gauntlet
