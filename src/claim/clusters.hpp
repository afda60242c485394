// The errors of eigenvalues that lie too close together for first-order estimates.
#pragma once

#include "claim/claim.hpp"

namespace rakes::claim {

/// A value with a first-order estimate of its error.
inline Value estimated(Complex value, double error, double scale) {
  return {value, error, error, scale};
}

/// Takes the values of one matrix with first-order errors. Where those overlap, it replaces them by
/// the error of the cluster: a Jordan block of order k moves by about the k-th root of the
/// perturbation, however large the condition numbers of its computed values are. Returns, for
/// each value, whether that has lessened its blur.
std::vector<bool> join_clusters(std::vector<Value>& values);

/// The size beside which the error of a value counts as small or large: its modulus, or, for a
/// value near zero, the distance to the nearest one outside its cluster.
double reference_size(const std::vector<Value>& values, std::size_t i);

/// Whether the error leaves the value without meaning.
bool is_vague(const std::vector<Value>& values, std::size_t i);

}  // namespace rakes::claim
