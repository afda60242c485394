#pragma once

#include <optional>

#include "space/comm.hpp"

namespace rakes::space {

struct ProcessLimit {
  double megabytes = 0;
  bool is_on_data = false;  ///< `ulimit -d`, and not `ulimit -v`
};

/// The lower of this process's own limits, if it has any.
std::optional<ProcessLimit> process_limit();

/// Collective. The memory that no rank can exceed: the least of the machine's and its control
/// group's, shared among the ranks on the node, and the process's own limit. For refusals.
double most_megabytes_per_rank(const Comm& comm);

/// Collective. The memory that one rank can count on: the same, but for what the libraries take of
/// the process's limit. It does not depend on what is free at the moment, so that a run can be
/// repeated.
double megabytes_per_rank(const Comm& comm);

}  // namespace rakes::space
