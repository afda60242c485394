// The experiments of Camps, Meerbergen and Vandebril, "A rational QZ method", sections 3 and 4, in
// complex arithmetic, each beside the paper's figures. They count, and do not time.
//
//   dense_experiments [all|contour|strategies|cavity|obstacle|batches|clusters] [DATA_FOLDER]
//
// The data folder defaults to RAKES_DATA_DIR; contour, cavity and obstacle need it.

#include <array>
#include <cstdio>
#include <cstdlib>
#include <functional>

#include "contour.hpp"

namespace rakes::dense::testing {
namespace {

// The paper's size and numbers of runs.
constexpr Index order_of_pairs = 1000;
constexpr int strategy_runs = 10;
constexpr int batch_runs = 2;

// Iterations over n, and swaps over n^2.
struct Work {
  double iterations = 0.0;
  double swaps = 0.0;
};

struct Row {
  PoleStrategy poles;
  int shifts;
  Work paper;
};

using Source = std::function<Problem<Complex>(std::uint64_t seed)>;

const char* name_of(PoleStrategy strategy) {
  constexpr std::array strategy_names = {"infinity", "zero", "random", "Wilkinson", "Rayleigh"};
  return strategy_names.at(static_cast<std::size_t>(strategy));
}

// Reduces each pair to infinite poles once, and iterates on it for every row of the table. The
// first run of a single-shift row forms Q and Z too, for its backward errors.
void compare(const char* title, const Source& source, int runs, const std::vector<Row>& table) {
  std::vector<Work> work(table.size());
  std::vector<Work> early(table.size());
  std::vector<std::array<double, 2>> errors(table.size());
  for (int run = 1; run <= runs; ++run) {
    Problem<Complex> reduced = source(static_cast<std::uint64_t>(run));
    const auto n = static_cast<double>(reduced.a.rows());
    const bool with_bases = run == 1 && table.front().shifts == 1;
    reduce_to_hessenberg(
        with_bases ? reduced.pair() : Pair<Complex>{reduced.a.view(), reduced.b.view()},
        std::vector<Ratio>(static_cast<std::size_t>(n) - 1, Ratio::infinity()));
    for (std::size_t k = 0; k < table.size(); ++k) {
      const auto solve = [&](bool early_deflation, Work& total) {
        Problem<Complex> problem = reduced;
        SchurOptions options;
        options.poles = table[k].poles;
        options.shifts = table[k].shifts;
        options.early_deflation = early_deflation;
        options.eigenvalues_only = !with_bases;
        const SchurReport report = hessenberg_schur(problem.pair(), options);
        if (report.status != Status::converged) throw Error("the iteration did not converge");
        total.iterations += static_cast<double>(report.iterations) / (n * runs);
        total.swaps += static_cast<double>(report.swaps) / (n * n * runs);
        if (with_bases) errors[k] = {problem.error_in_a(), problem.error_in_b()};
      };
      solve(false, work[k]);
      if (table[k].shifts > 1) solve(true, early[k]);
    }
  }
  std::printf("\n%s\npoles      shifts  iterations/n (paper)   swaps/n^2 (paper)\n", title);
  for (std::size_t k = 0; k < table.size(); ++k) {
    const Row& row = table[k];
    std::printf("%-10s %6d  %.2f (%.2f) %+6.1f%%    %.3f (%.3f) %+6.1f%%", name_of(row.poles),
                row.shifts, work[k].iterations, row.paper.iterations,
                100 * (work[k].iterations / row.paper.iterations - 1), work[k].swaps,
                row.paper.swaps, 100 * (work[k].swaps / row.paper.swaps - 1));
    if (row.shifts == 1) {
      std::printf("  errors %.1e %.1e\n", errors[k][0], errors[k][1]);
    } else {
      std::printf("  with early deflation %.2f %.3f\n", early[k].iterations, early[k].swaps);
    }
  }
}

Problem<Complex> random_pair(std::uint64_t seed) {
  return make_problem<Complex>(Kind::random, order_of_pairs, seed);
}

// Two random pairs of half the size, the second shifted by 10, mixed by unitary matrices.
Problem<Complex> two_clusters(std::uint64_t seed) {
  constexpr Index half_size = order_of_pairs / 2;
  Random random(seed);
  Matrix<Complex> a(order_of_pairs, order_of_pairs);
  Matrix<Complex> b(order_of_pairs, order_of_pairs);
  for (const Index first : {Index{0}, half_size}) {
    const Matrix<Complex> a_part = gaussian<Complex>(half_size, half_size, random);
    const Matrix<Complex> b_part = gaussian<Complex>(half_size, half_size, random);
    const Matrix<Complex> moved = shifted(a_part, b_part, {first == 0 ? 0.0 : -10.0});
    copy(moved.view(), a.view().block(first, first, half_size, half_size));
    copy(b_part.view(), b.view().block(first, first, half_size, half_size));
  }
  return disguised(a, b, random);
}

void strategies() {
  compare("Section 4.3: random pairs", random_pair, strategy_runs,
          {{PoleStrategy::infinity, 1, {2.714, 1.257}},
           {PoleStrategy::zero, 1, {2.838, 1.360}},
           {PoleStrategy::wilkinson, 1, {2.661, 1.207}},
           {PoleStrategy::random, 1, {2.936, 1.434}}});
}

void flow(const std::string& data, const std::string& name, Work infinity, Work wilkinson) {
  const std::string stem = data + "/flow/" + name;
  const Source source = [&](std::uint64_t) {
    return Problem<Complex>(read_dense(stem + "_A.mtx.gz"), read_dense(stem + "_Beta.mtx.gz"));
  };
  compare(("Section 4.3: " + name).c_str(), source, 1,
          {{PoleStrategy::infinity, 1, infinity}, {PoleStrategy::wilkinson, 1, wilkinson}});
}

// The paper's figures for 2, 4, 8, 16 and 32 shifts, with infinite, Wilkinson and Rayleigh poles.
using BatchFigures = std::array<std::array<Work, 5>, 3>;

constexpr BatchFigures one_cluster_figures = {
    {{{{3.210, 1.413}, {3.242, 1.431}, {3.197, 1.369}, {3.216, 1.235}, {3.540, 1.111}}},
     {{{3.124, 1.374}, {3.247, 1.405}, {3.259, 1.341}, {3.299, 1.194}, {3.996, 1.241}}},
     {{{3.097, 1.317}, {3.234, 1.284}, {3.305, 1.366}, {3.367, 1.234}, {4.354, 1.327}}}}};
constexpr BatchFigures two_cluster_figures = {
    {{{{3.034, 1.113}, {3.204, 1.176}, {3.275, 1.194}, {3.281, 1.113}, {3.433, 1.132}}},
     {{{2.668, 0.978}, {2.810, 1.005}, {2.941, 1.006}, {3.193, 0.995}, {3.756, 1.054}}},
     {{{2.653, 0.977}, {2.829, 1.017}, {3.037, 1.019}, {3.260, 1.003}, {3.639, 1.075}}}}};

void batches(const char* title, const Source& source, const BatchFigures& paper) {
  constexpr std::array given_poles = {PoleStrategy::infinity, PoleStrategy::wilkinson,
                                      PoleStrategy::rayleigh};
  std::vector<Row> table;
  for (std::size_t p = 0; p < given_poles.size(); ++p) {
    for (std::size_t m = 0; m < paper[p].size(); ++m)
      table.push_back({given_poles[p], 2 << m, paper[p][m]});
  }
  compare(title, source, batch_runs, table);
}

void contour(const std::string& data, const ContourCase& problem, const char* paper) {
  const ContourResult result = split_by_contour(data, problem);
  const Deflation best = result.best();
  std::printf(
      "\nSection 3.2: %s\nThe poles act on rows %td to %td, with %td eigenvalues outside the "
      "ellipse.\n"
      "Deflation at pole %td after %td poles, with %td eigenvalues on the wrong side (paper: %s).\n"
      "Deflations in those rows, as pole@poles introduced:",
      problem.name, result.swept().begin + 1, result.swept().end, result.misplaced(0), best.row,
      best.poles_introduced, result.misplaced(best.row), paper);
  for (const Deflation& split : result.deflations) {
    if (split.poles_introduced > 0) std::printf(" %td@%td", split.row, split.poles_introduced);
  }
  std::printf("\n");
}

void run(const std::string& chosen, const std::string& data) {
  bool known = false;
  const auto wanted = [&](const char* name, bool needs_data) {
    if (chosen != name && chosen != "all") return false;
    if (needs_data && data.empty()) throw InputError(std::string(name) + " needs the data folder");
    std::fflush(stdout);
    return known = true;
  };
  if (wanted("contour", true)) {
    contour(data, mhd416, "103 to 106 after 160");
    contour(data, mhd1280, "317 to 321 after 621");
  }
  if (wanted("strategies", false)) strategies();
  if (wanted("cavity", true)) flow(data, "cavity2467", {2.49, 0.446}, {2.34, 0.443});
  if (wanted("obstacle", true)) flow(data, "obstacle2488", {2.54, 0.617}, {2.36, 0.595});
  if (wanted("batches", false))
    batches("Section 4.4: random pairs", random_pair, one_cluster_figures);
  if (wanted("clusters", false))
    batches("Section 4.4: two clusters", two_clusters, two_cluster_figures);
  if (!known)
    throw InputError("choose all, contour, strategies, cavity, obstacle, batches or clusters");
}

}  // namespace
}  // namespace rakes::dense::testing

int main(int argc, char** argv) {
  try {
    const char* data = argc > 2 ? argv[2] : std::getenv("RAKES_DATA_DIR");
    rakes::dense::testing::run(argc > 1 ? argv[1] : "all", data == nullptr ? "" : data);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
