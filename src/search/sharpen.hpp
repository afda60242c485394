// Spends a factorisation on each value whose error is too large to leave as it is.
#pragma once

#include "search/findings.hpp"
#include "search/inverse_iteration.hpp"
#include "search/job.hpp"

namespace rakes::search {

/// Collective. Measures the error of one value that has a vector, and improves the pair unless that
/// would make it another eigenvalue. Its conjugate follows.
void sharpen(Findings& findings, std::size_t i, const PairTest& is_enough = nullptr);

/// Collective. Does so for the values that the answer rests on, unless the estimate from their
/// search settles the matter. A verdict also rests on the side of the boundary that each is on.
void sharpen_answer(Job& job, Findings& findings);

}  // namespace rakes::search
