#include "analysis/planted.hpp"

#include <algorithm>
#include <rakes/rakes.hpp>

#include "flow/flow.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

constexpr int couplings = 20;

Problem generated(flow::Problem problem) {
  const Pencil pencil = flow::generate(world(), problem, 0, {});
  return {gathered(pencil.a()), gathered(pencil.b())};
}

/// Upwind convection and diffusion at a cell Peclet number of 0.6: far from normal.
Problem convection() {
  constexpr Index side = 40;
  Entries a = -460.0 * identity(side * side);
  for (Index i = 0; i < a.size; ++i) {
    if (i % side > 0) a.add(i, i - 1, 160);
    if (i % side < side - 1) a.add(i, i + 1, 100);
    if (i >= side) a.add(i, i - side, 100);
    if (i + side < a.size) a.add(i, i + side, 100);
  }
  return standard(a);
}

/// Damped oscillators that line the imaginary axis up to a frequency of 1200.
Problem oscillators() {
  Entries a;
  for (int j = 1; j <= 400; ++j)
    a = std::move(a) + from_rows({{-0.5 - 0.3 * j, 3.0 * j}, {-3.0 * j, -0.5 - 0.3 * j}});
  return standard(a);
}

const std::vector<std::pair<std::string, Problem>>& hosts() {
  static const std::vector<std::pair<std::string, Problem>> all = {
      {"cavity", generated(flow::Problem::cavity)},
      {"obstacle", generated(flow::Problem::obstacle)},
      {"convection", convection()},
      {"oscillators", oscillators()}};
  return all;
}

/// Multiplies by the rotation of rows i and j, and of columns i and j. The spectrum stays.
void rotate(Entries& entries, Index i, Index j, double angle) {
  for (Index Entries::Entry::*side : {&Entries::Entry::row, &Entries::Entry::column}) {
    for (std::size_t k = entries.list.size(); k-- > 0;) {
      Entries::Entry twin = entries.list[k];
      if (twin.*side != i && twin.*side != j) continue;
      entries.list[k].value *= std::cos(angle);
      twin.value *= twin.*side == i ? std::sin(angle) : -std::sin(angle);
      twin.*side = i + j - twin.*side;
      entries.list.push_back(twin);
    }
  }
}

}  // namespace

bool Trial::is_found() const {
  return result.verdict == Verdict::unstable &&
         std::any_of(result.pairs.begin(), result.pairs.end(), [&](const Eigenpair& pair) {
           return std::abs(pair.value - planted) < 0.1 * planted.real();
         });
}

Trial run_planted_trial(std::uint64_t seed) {
  Random random(seed);
  const auto uniform = [&] { return static_cast<double>(random() >> 11U) * 0x1p-53; };
  const std::string& name = hosts()[seed % hosts().size()].first;
  const Problem& host = hosts()[seed % hosts().size()].second;
  const double growth = std::pow(10.0, -6 * uniform());
  const double frequency = uniform() < 0.15 ? 0 : std::pow(10.0, 4 * uniform() - 1);
  const double skew = frequency > 0 && uniform() < 0.4 ? std::pow(10.0, 2 * uniform()) : 1;
  const Entries block = frequency == 0
                            ? diagonal({growth})
                            : from_rows({{growth, frequency * skew}, {-frequency / skew, growth}});
  Problem problem = host + standard(block);

  // The block drives the host or the host the block, which keeps both spectra. Rotations then
  // spread it over the host's unknowns, so that the coupling runs both ways.
  const bool drives_host = uniform() < 0.5;
  const double strength = std::pow(10.0, 3 * uniform() - 2);
  const auto in_host = [&] { return host.b.list[random() % host.b.list.size()].row; };
  for (int k = 0; k < couplings; ++k) {
    const Index inner = host.a.size + k % block.size;
    const Index outer = in_host();
    problem.a.add(drives_host ? outer : inner, drives_host ? inner : outer,
                  strength * (2 * uniform() - 1));
  }
  for (Index k = 0; k < 2 * block.size; ++k) {
    const Index outer = in_host();
    const double angle = uniform();
    rotate(problem.a, host.a.size + k % block.size, outer, angle);
    rotate(problem.b, host.a.size + k % block.size, outer, angle);
  }
  Options options;
  options.seed = seed;
  return {name, {growth, frequency}, skew, stability(problem.pencil(), options)};
}

}  // namespace rakes::test
