// Near k close values t_j, a perturbation that moves t_i by e to first order can put an eigenvalue
// wherever prod |z - t_j| <= e prod |t_i - t_j|, with j != i on the right. See Moro, Burke and
// Overton, SIAM J. Matrix Anal. Appl. 18 (1997).
#include "claim/clusters.hpp"

#include <algorithm>
#include <cmath>

namespace rakes::claim {
namespace {

/// Distances below this share of the scale are rounding errors, and tell nothing of a cluster.
constexpr double least_distance = 1e-13;
/// Copies of a value that are unlike in their errors lie within this share of the scale.
constexpr double copies_within = 1e-9;
/// The share of its reference size that the error of a value may be.
constexpr double most_error = 0.1;

double size_of(const Value& value) { return std::abs(value.value) + value.scale; }

/// Solves d prod max(1, d / distance) = error for d. The distances rise.
double root_of(double error, const std::vector<double>& distances) {
  double log_product = std::log(error);
  double root = error;
  for (std::size_t k = 0; k < distances.size() && distances[k] < root; ++k) {
    log_product += std::log(distances[k]);
    root = std::exp(log_product / static_cast<double>(k + 2));
  }
  return root;
}

/// The distance to the furthest neighbour that rounding can have split from one eigenvalue.
double width_of(double size, const std::vector<double>& distances) {
  for (std::size_t k = distances.size(); k > 0; --k) {
    const double widest = size * std::pow(least_distance, 1 / static_cast<double>(k + 1));
    if (distances[k - 1] <= widest) return distances[k - 1];
  }
  return 0;
}

}  // namespace

std::vector<bool> join_clusters(std::vector<Value>& values) {
  std::vector<std::size_t> sensitive;
  std::vector<double> first_order;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!(values[i].error > least_distance * size_of(values[i]))) continue;
    sensitive.push_back(i);
    first_order.push_back(std::min(values[i].error, std::numeric_limits<double>::max()));
  }
  std::vector<bool> is_clustered(values.size());
  std::vector<double> distances;
  for (std::size_t i = 0; i < sensitive.size(); ++i) {
    Value& value = values[sensitive[i]];
    const double size = size_of(value);
    distances.clear();
    for (std::size_t j = 0; j < sensitive.size(); ++j) {
      const Complex step = values[sensitive[j]].value - value.value;
      const double overlap = std::min(first_order[i], first_order[j]);
      if (j == i || std::abs(step.real()) > overlap || std::abs(step) > overlap) continue;
      distances.push_back(std::max(std::abs(step), least_distance * size));
    }
    std::sort(distances.begin(), distances.end());
    value.blur = root_of(first_order[i], distances);
    is_clustered[sensitive[i]] = value.blur < value.error;
    value.error = std::max(value.blur, width_of(size, distances));
  }
  return is_clustered;
}

double reference_size(const std::vector<Value>& values, std::size_t i) {
  const Value& value = values[i];
  const double size = std::abs(value.value);
  double gap = value.scale;
  for (std::size_t j = 0; j < values.size() && gap > size; ++j) {
    const double distance = std::abs(values[j].value - value.value);
    const bool is_in_cluster =
        distance <= 2 * std::min(value.error, values[j].error) ||
        distance <= std::min(value.error + values[j].error, copies_within * value.scale);
    if (!is_in_cluster) gap = std::min(gap, distance);
  }
  return std::max(size, gap);
}

bool is_vague(const std::vector<Value>& values, std::size_t i) {
  const double error = values[i].error;
  return !(error <= most_error * std::abs(values[i].value) ||
           error <= most_error * reference_size(values, i));
}

}  // namespace rakes::claim
