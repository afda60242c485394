#include "flow/patch.hpp"

#include <algorithm>

#include "flow/element.hpp"
#include "space/assembly.hpp"

namespace rakes::flow {
namespace {

Range rows_of_rank(const Mesh& mesh, int ranks, int rank) {
  return {space::first_row(mesh.size(), ranks, rank),
          space::first_row(mesh.size(), ranks, rank + 1)};
}

/// The pieces of one rank's array that it exchanges with each rank.
struct Pieces {
  std::vector<int> counts;
  std::vector<int> offsets;

  void add_overlap(Range held, Range other) {
    const Range common{std::max(held.begin, other.begin), std::min(held.end, other.end)};
    counts.push_back(static_cast<int>(common.size()));
    offsets.push_back(common.size() == 0 ? 0 : static_cast<int>(common.begin - held.begin));
  }
};

}  // namespace

Range own_rows(const space::Comm& comm, const Mesh& mesh) {
  return rows_of_rank(mesh, comm.size(), comm.rank());
}

Range own_columns(const space::Comm& comm, const Mesh& mesh) {
  return mesh.columns_around(own_rows(comm, mesh));
}

Patch::Patch(const space::Comm& comm, const Mesh& mesh, const State& state, Range columns)
    : mesh_(mesh), rows_(mesh.rows_in(columns)) {
  std::vector<Range> wanted(static_cast<std::size_t>(comm.size()));
  space::check_mpi(MPI_Allgather(&rows_, sizeof rows_, MPI_BYTE, wanted.data(), sizeof rows_,
                                 MPI_BYTE, comm.raw()));
  Pieces sent;
  Pieces received;
  comm.together([&] {
    values_.resize(rows_.size());
    for (int rank = 0; rank < comm.size(); ++rank) {
      sent.add_overlap(own_rows(comm, mesh), wanted[static_cast<std::size_t>(rank)]);
      received.add_overlap(rows_, rows_of_rank(mesh, comm.size(), rank));
    }
  });
  space::check_mpi(MPI_Alltoallv(state.data(), sent.counts.data(), sent.offsets.data(), MPI_DOUBLE,
                                 values_.data(), received.counts.data(), received.offsets.data(),
                                 MPI_DOUBLE, comm.raw()));
}

double Patch::interpolate(Node element, int component, double i, double j) const {
  double value = 0;
  for (std::size_t k = 0; k < element_nodes; ++k) {
    const Node node = node_of(element, k);
    if (component >= unknowns_at(node)) continue;
    value += shape(component, k, i - element.i - 1, j - element.j - 1) * at(node, component);
  }
  return value;
}

}  // namespace rakes::flow
