#pragma once

#include "space/comm.hpp"

namespace rakes::test {

inline space::Comm world() { return space::Comm(MPI_COMM_WORLD); }

}  // namespace rakes::test
