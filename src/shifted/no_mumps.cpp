// Takes the place of mumps_solver.cpp in a build without MUMPS.
#include <rakes/error.hpp>

#include "shifted/direct_solver.hpp"

namespace rakes::shifted {

const bool has_mumps = false;

std::unique_ptr<DirectSolver> make_mumps_solver(const SparsePencil&, int) {
  throw Error("this rakes was built without MUMPS");
}

}  // namespace rakes::shifted
