// The whole spectrum of a part, from the dense kernel on rank 0.
#pragma once

#include <optional>
#include <vector>

#include "search/findings.hpp"
#include "search/job.hpp"

namespace rakes::search {

/// Blocks up to this order cost less than the iteration would spend on their rows.
inline constexpr std::size_t small_block = 100;

/// For Part::dense_cost, from the order of each block. Infinite if one is too large for the time
/// that a user would wait, or for the memory.
double dense_cost(const std::vector<std::size_t>& orders, bool is_real, double megabytes);

/// Whether the kernel is cheaper than any iteration would be.
bool is_dense_cheap(const Part& part);

/// Collective. Empty if the pencil is singular, or the kernel does not converge.
std::optional<Findings> search_densely(Job& job, Part& part);

}  // namespace rakes::search
