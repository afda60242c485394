#include "problem/boundary_rows.hpp"

#include <algorithm>
#include <limits>
#include <rakes/error.hpp>

namespace rakes::problem {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();
/// An assembly adds the penalty once for each element or face at the node.
constexpr double most_multiple = 64;

struct Row {
  std::complex<double> a = 0;
  std::complex<double> b = 0;
  bool is_lone = true;
};

std::vector<Row> diagonal_of(const space::MergedPencil& entries) {
  std::vector<Row> rows(entries.rows());
  entries.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
    if (i == j) {
      rows[i].a = entries.a[k];
      rows[i].b = entries.b[k];
    } else {
      rows[i].is_lone = false;
    }
  });
  return rows;
}

/// Sets the largest penalty, and returns a flag for each row.
std::vector<bool> penalty_rows(const space::MergedPencil& entries, const std::vector<Row>& rows,
                               double& penalty) {
  const space::Comm& comm = entries.layout.comm();
  for (const Row& row : rows) penalty = std::max(penalty, std::abs(row.a));
  penalty = comm.max(penalty);
  std::vector<bool> is_penalty;
  is_penalty.reserve(rows.size());
  for (const Row& row : rows) is_penalty.push_back(std::abs(row.a) >= penalty / most_multiple);

  double other_a = 0;
  double other_b = 0;
  entries.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
    if (i == j && is_penalty[i]) return;
    other_a = std::max(other_a, entries.a.magnitude(k));
    other_b = std::max(other_b, entries.b.magnitude(k));
  });
  other_a = comm.max(other_a);
  other_b = comm.max(other_b);
  const bool dwarfs = other_a > 0 && other_a < epsilon * penalty / most_multiple;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    // With a huge entry in B too, the row is in other units, unless the two are the same penalty.
    const Row& row = rows[i];
    const bool has_usual_mass = std::abs(row.b) <= most_multiple * other_b || row.b == row.a;
    is_penalty[i] = is_penalty[i] && dwarfs && has_usual_mass && std::abs(row.a) * epsilon >= 1;
  }
  return is_penalty;
}

}  // namespace

Boundary find_boundary(const space::MergedPencil& entries, BoundaryRows choice, space::Time time) {
  const space::Comm& comm = entries.layout.comm();
  const std::vector<Row> rows = diagonal_of(entries);
  Boundary boundary;
  const std::vector<bool> is_penalty = penalty_rows(entries, rows, boundary.penalty);
  RowCount& penalty = boundary.counts.penalty;
  RowCount& lone = boundary.counts.lone;
  const auto is_lone = [](const Row& row) {
    return row.is_lone && row.b == 1.0 && (row.a == 1.0 || row.a == -1.0);
  };
  penalty.found = comm.sum(std::int64_t{std::count(is_penalty.begin(), is_penalty.end(), true)});
  lone.found = comm.sum(std::int64_t{std::count_if(rows.begin(), rows.end(), is_lone)});
  if (choice == BoundaryRows::drop ||
      (choice == BoundaryRows::automatic && time == space::Time::continuous))
    penalty.dropped = penalty.found;
  if (choice == BoundaryRows::drop) lone.dropped = lone.found;
  if (boundary.dropped() == entries.layout.size()) {
    throw InputError("every row is a boundary row, so dropping them leaves nothing to solve");
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    boundary.is_kept.push_back(!(is_penalty[i] && penalty.dropped > 0) &&
                               !(is_lone(rows[i]) && lone.dropped > 0));
  }
  return boundary;
}

}  // namespace rakes::problem
