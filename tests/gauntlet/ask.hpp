// The gauntlet's only contact with the solver, which is through the public headers.
#pragma once

#include <functional>

#include "gauntlet/answer.hpp"
#include "gauntlet/question.hpp"

namespace rakes::gauntlet {

/// Collective over all ranks, which must pass the same. Throws what the solver throws.
Answer ask(const Specimen& specimen, const Question& question);

/// Starts MPI and Kokkos, does the work, and ends them.
void with_runtime(const std::function<void()>& work);

}  // namespace rakes::gauntlet
