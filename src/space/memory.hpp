#pragma once

#include "space/comm.hpp"

namespace rakes::space {

/// Collective. The memory that one rank can count on: the least of the machine's, its control
/// group's and the process's own limit, shared among the ranks on the node. It does not depend on
/// what is free at the moment, so that a run can be repeated.
double megabytes_per_rank(const Comm& comm);

}  // namespace rakes::space
