// Modes are told apart by the angles between their vectors, as in the modal assurance criterion,
// so that branches keep their names where their values cross. The values decide between vectors
// that are nearly parallel, and where there are no vectors to compare. For the criterion, see
// Allemang, Sound and Vibration 37 (2003).
#include "api/branches.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "space/import.hpp"
#include "space/products.hpp"
#include "space/relocate.hpp"

namespace rakes::api {
namespace {

using Complex = std::complex<double>;
/// A row for each earlier pair, and a column for each later one.
using Table = std::vector<std::vector<double>>;

/// Vectors with a smaller cosine are different modes. Of the two copies of a double eigenvalue, one
/// always has at least 0.7.
constexpr double least_cosine = 0.5;
/// What the largest distance between values costs, where a right angle costs 1.
constexpr double distance_weight = 0.5;
/// Without vectors, a link needs every rival to be this many times as far away.
constexpr double least_lead = 2;
/// Nor may the frequency miss its prediction by more than this share of the modulus.
constexpr double most_detuning = 0.25;

/// Where each branch of the last point is heading.
std::vector<Complex> predictions(const SweepResult& sweep, double parameter) {
  const SweepPoint& last = sweep.points.back();
  std::vector<Complex> places;
  for (const std::size_t branch : last.branches) {
    const std::vector<Complex>& values = sweep.branches[branch].values;
    Complex place = values.back();
    if (values.size() > 1) {
      const double step = last.parameter - sweep.points[sweep.points.size() - 2].parameter;
      place += (place - values[values.size() - 2]) * ((parameter - last.parameter) / step);
    }
    places.push_back(place);
  }
  return places;
}

/// Empty if the vectors cannot be compared.
std::optional<Table> cosines(const SweepPoint& last, const SweepPoint& next) {
  if (!has_vectors(last) || !has_vectors(next)) return std::nullopt;
  const space::Layout layout = space::layout_of(next.result.pairs.front().vector);
  std::vector<space::Block> earlier;
  std::vector<space::Block> later;
  for (auto [point, blocks] : {std::pair(&last, &earlier), {&next, &later}}) {
    for (const Eigenpair& pair : point->result.pairs) {
      const std::optional<ComplexVector> vector = space::relocated(pair.vector, layout);
      if (!vector) return std::nullopt;
      space::Block& x = blocks->emplace_back(space::import_vector(layout, *vector, "a mode"));
      x.scale(1 / x.norm());
    }
  }
  Table table;
  for (const space::Block& x : earlier) {
    table.emplace_back();
    for (const space::Block& y : later) {
      table.back().push_back(std::min(std::abs(space::dot(x, y)), 1.0));
    }
  }
  return table;
}

bool is_in_tune(Complex place, Complex value) {
  return std::abs(value.imag() - place.imag()) <=
         most_detuning * std::max(std::abs(place), std::abs(value));
}

bool stands_out(const Table& distances, std::size_t i, std::size_t j) {
  const double bound = least_lead * distances[i][j];
  for (std::size_t k = 0; k < distances.size(); ++k) {
    if (k != i && distances[k][j] < bound) return false;
  }
  for (std::size_t k = 0; k < distances[i].size(); ++k) {
    if (k != j && distances[i][k] < bound) return false;
  }
  return true;
}

}  // namespace

bool has_vectors(const SweepPoint& point) {
  const std::vector<Eigenpair>& pairs = point.result.pairs;
  return !pairs.empty() && std::none_of(pairs.begin(), pairs.end(), [](const Eigenpair& pair) {
    return pair.vector.real.is_null();
  });
}

Links links_to(const SweepResult& sweep, const SweepPoint& next) {
  const std::vector<Eigenpair>& pairs = next.result.pairs;
  Links links(pairs.size());
  if (sweep.points.empty()) return links;
  const SweepPoint& last = sweep.points.back();

  Table distances;
  double widest = std::numeric_limits<double>::min();
  const std::vector<Complex> places = predictions(sweep, next.parameter);
  for (const Complex place : places) {
    distances.emplace_back();
    for (const Eigenpair& pair : pairs) {
      widest = std::max(widest, distances.back().emplace_back(std::abs(pair.value - place)));
    }
  }
  const std::optional<Table> angles = cosines(last, next);
  std::vector<std::tuple<double, std::size_t, std::size_t>> candidates;
  for (std::size_t i = 0; i < distances.size(); ++i) {
    for (std::size_t j = 0; j < pairs.size(); ++j) {
      const double cosine = angles ? (*angles)[i][j] : 1;
      const bool may_link =
          angles ? cosine >= least_cosine
                 : is_in_tune(places[i], pairs[j].value) && stands_out(distances, i, j);
      if (!may_link) continue;
      candidates.emplace_back(
          std::sqrt(1 - cosine * cosine) + distance_weight * distances[i][j] / widest, i, j);
    }
  }
  std::sort(candidates.begin(), candidates.end());
  std::vector<bool> is_taken(distances.size());
  for (const auto& [cost, i, j] : candidates) {
    if (is_taken[i] || links[j]) continue;
    is_taken[i] = true;
    links[j] = last.branches[i];
  }
  return links;
}

void append(SweepResult& sweep, SweepPoint point, const Links& links) {
  point.branches.clear();
  for (std::size_t j = 0; j < links.size(); ++j) {
    const std::size_t branch = links[j].value_or(sweep.branches.size());
    if (!links[j]) sweep.branches.push_back({sweep.points.size(), {}});
    sweep.branches[branch].values.push_back(point.result.pairs[j].value);
    point.branches.push_back(branch);
  }
  sweep.points.push_back(std::move(point));
}

}  // namespace rakes::api
