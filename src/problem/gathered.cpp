#include "problem/gathered.hpp"

#include <limits>

#include "space/memory.hpp"

namespace rakes::problem {
namespace {

constexpr double share_of_memory = 0.2;
/// With the transposed pattern and the copies in transit.
constexpr double bytes_per_entry = 64;

}  // namespace

bool can_gather(const space::ScaledPencil& pencil) {
  const double entries = pencil.comm().sum(static_cast<double>(pencil.entries().columns.size()));
  return entries < std::numeric_limits<int>::max() &&
         1e-6 * bytes_per_entry * entries <=
             share_of_memory * space::megabytes_per_rank(pencil.comm());
}

Gathered gather(const space::ScaledPencil& pencil) {
  const space::Comm& comm = pencil.comm();
  const space::MergedPencil& entries = pencil.entries();
  return {space::gather_pattern(entries),
          {space::gather(comm, entries.a.real), space::gather(comm, entries.a.imag)},
          {space::gather(comm, entries.b.real), space::gather(comm, entries.b.imag)}};
}

}  // namespace rakes::problem
