// Sends items to the ranks that should hold them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <numeric>
#include <rakes/error.hpp>
#include <vector>

#include "space/comm.hpp"

namespace rakes::space {

/// A fixed pattern of sends. Items arrive ordered by sender, and in each sender's order.
class Routing {
 public:
  /// Collective. Item i of this rank goes to destinations[i].
  Routing(const Comm& comm, std::vector<int> destinations)
      : comm_(comm), destinations_(std::move(destinations)) {
    const auto ranks = static_cast<std::size_t>(comm.size());
    std::vector<std::int64_t> sent(ranks);
    std::vector<std::int64_t> received(ranks);
    for (const int rank : destinations_) ++sent[static_cast<std::size_t>(rank)];
    check_mpi(
        MPI_Alltoall(sent.data(), 1, MPI_INT64_T, received.data(), 1, MPI_INT64_T, comm.raw()));
    comm.together([&] {
      sent_ = Side(sent);
      received_ = Side(received);
    });
  }

  /// Collective. Takes one value per item, and returns those of the items that arrive here.
  template <class T>
  std::vector<T> send(const T* values) const {
    std::vector<T> outgoing(destinations_.size());
    std::vector<int> next = sent_.offsets;
    for (std::size_t i = 0; i < destinations_.size(); ++i) {
      outgoing[static_cast<std::size_t>(next[static_cast<std::size_t>(destinations_[i])]++)] =
          values[i];
    }
    std::vector<T> incoming(static_cast<std::size_t>(received_.offsets.back()));
    MPI_Datatype item = MPI_DATATYPE_NULL;
    check_mpi(MPI_Type_contiguous(static_cast<int>(sizeof(T)), MPI_BYTE, &item));
    check_mpi(MPI_Type_commit(&item));
    check_mpi(MPI_Alltoallv(outgoing.data(), sent_.counts.data(), sent_.offsets.data(), item,
                            incoming.data(), received_.counts.data(), received_.offsets.data(),
                            item, comm_.raw()));
    check_mpi(MPI_Type_free(&item));
    return incoming;
  }

 private:
  struct Side {
    Side() = default;
    explicit Side(const std::vector<std::int64_t>& per_rank) : offsets(1, 0) {
      if (std::accumulate(per_rank.begin(), per_rank.end(), std::int64_t{0}) >
          std::numeric_limits<int>::max()) {
        throw Error("one rank would exchange more than 2^31 entries: use more ranks");
      }
      for (const std::int64_t count : per_rank) {
        counts.push_back(static_cast<int>(count));
        offsets.push_back(offsets.back() + counts.back());
      }
    }
    std::vector<int> counts;
    std::vector<int> offsets;
  };

  Comm comm_;
  std::vector<int> destinations_;
  Side sent_;
  Side received_;
};

/// The rank that owns each row, given every rank's first row.
template <class Row>
std::vector<int> owners_of(const std::vector<Row>& rows, const std::vector<Row>& first_rows) {
  std::vector<int> owners(rows.size());
  std::transform(rows.begin(), rows.end(), owners.begin(), [&](Row row) {
    const auto after = std::upper_bound(first_rows.begin(), first_rows.end(), row);
    return static_cast<int>(after - first_rows.begin()) - 1;
  });
  return owners;
}

}  // namespace rakes::space
