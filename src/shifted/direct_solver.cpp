#include "shifted/direct_solver.hpp"

#include <algorithm>
#include <cctype>

namespace rakes::shifted {

std::unique_ptr<DirectSolver> make_direct_solver(const space::ScaledPencil& pencil,
                                                 std::string name) {
  std::transform(name.begin(), name.end(), name.begin(),
                 [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  if constexpr (has_mumps) {
    if (name.empty() || name == "mumps") return make_mumps_solver(pencil);
  }
  return make_stock_solver(pencil, name.empty() ? "klu2" : name);
}

}  // namespace rakes::shifted
