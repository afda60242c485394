// Rank 0 decides, and tells the others.
//
// Ranks on unlike processors round dense work differently, and would then choose different poles or
// restarts and wait for each other for ever. So such work runs once.
#pragma once

#include "space/archive.hpp"
#include "space/comm.hpp"

namespace rakes::space {

/// Collective. Gives every rank the vector or string of rank 0.
template <class List>
void broadcast(const space::Comm& comm, List& list) {
  std::size_t count = list.size();
  comm.broadcast(&count, 1);
  list.resize(count);
  comm.broadcast(list.data(), count);
}

/// Collective. Runs the work on rank 0, and copies the results to the other ranks. The work makes
/// no collective call; if it throws, every rank does.
template <class Work, class... Result>
void lead(const space::Comm& comm, Work&& work, Result&... results) {
  std::vector<double> numbers;
  comm.together([&] {
    if (comm.rank() != 0) return;
    work();
    if (comm.size() == 1) return;
    Archive archive;
    archive(results...);
    numbers = archive.numbers();
  });
  if (comm.size() == 1) return;
  broadcast(comm, numbers);
  if (comm.rank() != 0) Archive{std::move(numbers)}(results...);
}

}  // namespace rakes::space
