// The equations log d_i - log d_j = log(|a_ij| / |a_ji|) / 2 have a solution if the wind is a
// gradient, which is also when a similarity can help. So a sweep over the graph, level by level,
// stands for their least-squares problem, and the result is judged by the norm that it leaves.
#include "problem/similarity.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rakes::problem {
namespace {

/// Logarithms are whole multiples of this, so that their sums do not depend on the order.
constexpr double grain = 0x1p-16;
/// Equilibrated entries whose product is below this are taken for rounding errors.
constexpr double least_product = 1e-12;
/// The similarity must remove this share of what the asymmetry adds to the entries of A.
constexpr double least_gain = 0.75;
/// It may let other entries grow by this factor in all.
constexpr double most_growth = 2;
/// With factors closer than 2 to this power, the iteration copes as it is.
constexpr double least_span = 26;
constexpr std::size_t none = static_cast<std::size_t>(-1);

/// The graph of a pencil, with log2 of the row factor over the column factor of each node.
struct Graph {
  const Gathered& entries;
  std::vector<double> tilts;
  /// For each entry of A, the size of its mirror image.
  std::vector<double> mirrors;

  bool joins(std::size_t k) const { return entries.a.magnitude(k) * mirrors[k] > least_product; }
};

std::vector<double> mirrors_of(const Gathered& entries) {
  std::vector<std::size_t> ends(entries.rows() + 1);
  for (const std::uint32_t j : entries.columns) ++ends[j + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<std::pair<std::uint32_t, std::uint32_t>> by_column(entries.columns.size());
  for (std::size_t i = 0; i < entries.rows(); ++i) {
    entries.for_row(i, [&](std::size_t j, std::size_t k) {
      by_column[ends[j]++] = {static_cast<std::uint32_t>(i), static_cast<std::uint32_t>(k)};
    });
  }
  std::vector<double> mirrors(entries.columns.size());
  std::vector<double> column(entries.rows());
  for (std::size_t j = 0, first = 0; j < entries.rows(); first = ends[j++]) {
    for (std::size_t p = first; p < ends[j]; ++p) {
      column[by_column[p].first] = entries.a.magnitude(by_column[p].second);
    }
    entries.for_row(j, [&](std::size_t i, std::size_t k) { mirrors[k] = column[i]; });
    for (std::size_t p = first; p < ends[j]; ++p) column[by_column[p].first] = 0;
  }
  return mirrors;
}

/// log2(x), such that doubling x adds exactly 1.
double coarse_log(double x) {
  int exponent = 0;
  const double fraction = std::frexp(x, &exponent);
  return exponent + std::floor(std::log2(fraction) / grain) * grain;
}

/// Sets log2 d, for the equilibrated entries, on the rows that are joined to the root. Returns
/// those rows.
std::vector<std::size_t> sweep(const Graph& graph, std::size_t root, std::vector<double>& logs,
                               std::vector<std::size_t>& levels) {
  std::vector<std::size_t> rows{root};
  levels[root] = 0;
  logs[root] = graph.tilts[root] / 2;
  for (std::size_t p = 0; p < rows.size(); ++p) {
    const std::size_t i = rows[p];
    double sum = 0;
    double count = 0;
    graph.entries.for_row(i, [&](std::size_t j, std::size_t k) {
      if (levels[j] == levels[i] || !graph.joins(k)) return;
      if (levels[j] == none) {
        levels[j] = levels[i] + 1;
        rows.push_back(j);
      } else if (levels[j] < levels[i]) {
        sum +=
            logs[j] + (coarse_log(graph.entries.a.magnitude(k)) - coarse_log(graph.mirrors[k])) / 2;
        ++count;
      }
    });
    if (count > 0) logs[i] = std::floor(sum / count / grain + 0.5) * grain;
  }
  return rows;
}

double span_of(const std::vector<std::size_t>& rows, const std::vector<double>& logs) {
  const auto [least, most] = std::minmax_element(
      rows.begin(), rows.end(), [&](std::size_t i, std::size_t j) { return logs[i] < logs[j]; });
  return logs[*most] - logs[*least];
}

/// Judges the similarity on one component by the entries within it.
bool shrinks(const Graph& graph, const std::vector<std::size_t>& rows,
             const std::vector<double>& logs, const std::vector<std::size_t>& components) {
  double excess_before = 0;
  double gain = 0;
  for (const std::size_t i : rows) {
    graph.entries.for_row(i, [&](std::size_t j, std::size_t k) {
      const double size = graph.entries.a.magnitude(k);
      if (components[j] != components[i] || size == 0) return;
      excess_before += size - std::sqrt(size * graph.mirrors[k]);
      gain += size * (1 - std::exp2(logs[j] - logs[i]));
    });
  }
  return gain >= least_gain * excess_before;
}

/// Whether B, and the entries of A between components, stay about as large as they were.
bool spares_the_rest(const Graph& graph, const std::vector<double>& logs,
                     const std::vector<std::size_t>& components) {
  for (std::size_t i = 0; i < logs.size(); ++i) {
    double before = 0;
    double after = 0;
    graph.entries.for_row(i, [&](std::size_t j, std::size_t k) {
      const double size = graph.entries.b.magnitude(k) +
                          (components[j] == components[i] ? 0 : graph.entries.a.magnitude(k));
      before += size;
      if (size > 0) after += size * std::exp2(logs[j] - logs[i]);
    });
    if (after > most_growth * before) return false;
  }
  return true;
}

/// Returns the span, and sets the exponents for the user's entries.
double search(const Graph& graph, const std::vector<double>& ids, std::vector<double>& exponents) {
  const std::size_t n = ids.size();
  std::vector<std::size_t> roots(n);
  std::iota(roots.begin(), roots.end(), std::size_t{0});
  std::sort(roots.begin(), roots.end(),
            [&](std::size_t i, std::size_t j) { return ids[i] < ids[j]; });
  std::vector<double> logs(n);
  std::vector<std::size_t> levels(n, none);
  std::vector<std::size_t> components(n, none);
  exponents.assign(n, 0);
  double span = 0;
  for (const std::size_t root : roots) {
    if (levels[root] != none) continue;
    const std::vector<std::size_t> rows = sweep(graph, root, logs, levels);
    for (const std::size_t i : rows) components[i] = root;
    const double own_span = span_of(rows, logs);
    const bool is_taken = own_span > least_span && shrinks(graph, rows, logs, components);
    if (is_taken) span = std::max(span, own_span);
    for (const std::size_t i : rows) {
      if (is_taken) exponents[i] = std::floor(logs[i] - graph.tilts[i] / 2 + 0.5);
      logs[i] = is_taken ? logs[i] - graph.tilts[root] / 2 : 0;
    }
  }
  return span > 0 && spares_the_rest(graph, logs, components) ? span : 0;
}

}  // namespace

Similarity find_similarity(const space::ScaledPencil& pencil, const Gathered& entries) {
  const space::Comm& comm = pencil.comm();
  const space::Scaling& scaling = pencil.scaling();
  std::vector<double> tilts;
  std::vector<double> ids;
  for (std::size_t i = 0; i < scaling.columns.size(); ++i) {
    tilts.push_back(std::ilogb(scaling.a_rows[i]) - std::ilogb(scaling.columns[i]));
    ids.push_back(static_cast<double>(pencil.layout().global_id(static_cast<space::Index>(i))));
  }
  tilts = gather(comm, tilts);
  ids = gather(comm, ids);

  Similarity similarity;
  std::vector<double> exponents;
  comm.together([&] {
    if (comm.rank() != 0) return;
    similarity.span = search({entries, std::move(tilts), mirrors_of(entries)}, ids, exponents);
  });
  comm.broadcast(&similarity.span, 1);
  if (similarity.span == 0) return similarity;
  for (const double exponent : scatter(pencil.layout(), exponents)) {
    similarity.exponents.push_back(static_cast<int>(exponent));
  }
  return similarity;
}

}  // namespace rakes::problem
