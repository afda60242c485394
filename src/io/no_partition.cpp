// Takes the place of partition.cpp on a Trilinos without Zoltan2.
#include "io/partition.hpp"

namespace rakes::io {

Pencil partitioned(const space::Comm& /*comm*/, const Pencil& pencil) { return pencil; }

std::vector<Matrix> partitioned_alike(const space::Comm&, std::vector<Matrix> matrices) {
  return matrices;
}

}  // namespace rakes::io
