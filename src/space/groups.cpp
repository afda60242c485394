#include "space/groups.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <rakes/error.hpp>

namespace rakes::space {
namespace {

/// Messages under way. Those between two ranks are matched in the order of the calls.
class Exchange {
 public:
  explicit Exchange(const Comm& comm) : comm_(comm) {}

  template <class T>
  void send(const T* values, std::size_t count, int rank) {
    in_pieces(reinterpret_cast<const char*>(values), count * sizeof(T), rank, MPI_Isend);
  }
  template <class T>
  void receive(T* values, std::size_t count, int rank) {
    in_pieces(reinterpret_cast<char*>(values), count * sizeof(T), rank, MPI_Irecv);
  }
  void finish() {
    check_mpi(
        MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE));
    requests_.clear();
  }

 private:
  template <class Byte, class Start>
  void in_pieces(Byte* bytes, std::size_t count, int rank, Start start) {
    constexpr std::size_t longest = std::numeric_limits<int>::max();
    for (std::size_t done = 0; done < count; done += longest) {
      check_mpi(start(bytes + done, static_cast<int>(std::min(longest, count - done)), MPI_BYTE,
                      rank, 0, comm_.raw(), &requests_.emplace_back()));
    }
  }

  Comm comm_;
  std::vector<MPI_Request> requests_;
};

std::size_t size_of(Index count) { return static_cast<std::size_t>(count); }

/// The inverse of Groups::first_rank().
int group_of(const Comm& comm, int count) {
  return static_cast<int>((std::int64_t{comm.rank() + 1} * count - 1) / comm.size());
}

}  // namespace

Groups::Groups(const Layout& whole, int count)
    : whole_(whole),
      count_(count),
      mine_(group_of(whole.comm(), count)),
      messages_(whole.comm(), 0),
      group_(whole.comm(), mine_),
      clients_(find_clients()),
      layout_(Layout::contiguous(group_.comm(), clients_.back().first_row + clients_.back().rows)) {
}

int Groups::first_rank(int group) const {
  return static_cast<int>(std::int64_t{group} * whole_.comm().size() / count_);
}

int Groups::holder(int group, int rank) const {
  const std::int64_t members = first_rank(group + 1) - first_rank(group);
  return first_rank(group) + static_cast<int>(rank * members / whole_.comm().size());
}

std::vector<Groups::Client> Groups::find_clients() const {
  const Comm& comm = whole_.comm();
  const std::vector<std::int64_t> rows = comm.all_gather(whole_.local_size());
  std::vector<Client> clients;
  Index first = 0;
  for (int rank = 0; rank < comm.size(); ++rank) {
    if (holder(mine_, rank) != comm.rank()) continue;
    clients.push_back({rank, first, rows[size_of(rank)]});
    first += clients.back().rows;
  }
  if (comm.any(first > std::numeric_limits<int>::max())) {
    throw InputError("a rank of a pole group would hold more than 2^31 rows: use fewer groups");
  }
  return clients;
}

template <class T>
std::vector<T> Groups::replicate(const std::vector<T>& values) const {
  const int rank = whole_.comm().rank();
  const std::size_t count = values.size();
  std::vector<std::size_t> counts(clients_.size());
  Exchange exchange(messages_.comm());
  for (std::size_t c = 0; c < counts.size(); ++c) exchange.receive(&counts[c], 1, clients_[c].rank);
  for (int group = 0; group < count_; ++group) exchange.send(&count, 1, holder(group, rank));
  exchange.finish();

  std::vector<T> all;
  whole_.comm().together(
      [&] { all.resize(std::accumulate(counts.begin(), counts.end(), std::size_t{0})); });
  for (std::size_t c = 0, first = 0; c < counts.size(); first += counts[c++]) {
    exchange.receive(all.data() + first, counts[c], clients_[c].rank);
  }
  for (int group = 0; group < count_; ++group) {
    exchange.send(values.data(), count, holder(group, rank));
  }
  exchange.finish();
  return all;
}

MergedPencil Groups::copy(const MergedPencil& pencil) const {
  const std::vector<std::int64_t> positions = pencil.contiguous_columns();
  std::vector<std::int64_t> columns;
  std::vector<std::size_t> lengths;
  whole_.comm().together([&] {
    for (const std::uint32_t column : pencil.columns) columns.push_back(positions[column]);
    for (std::size_t i = 0; i < pencil.rows(); ++i) {
      lengths.push_back(pencil.offsets[i + 1] - pencil.offsets[i]);
    }
  });
  columns = replicate(columns);
  lengths = replicate(lengths);
  MergedPencil copy{layout_,
                    {},
                    {0},
                    {},
                    {replicate(pencil.a.real), replicate(pencil.a.imag)},
                    {replicate(pencil.b.real), replicate(pencil.b.imag)}};

  const std::int64_t rows = layout_.local_size();
  const std::int64_t first = layout_.comm().sum_before(rows);
  const auto is_ghost = [&](std::int64_t j) { return j < first || j >= first + rows; };
  std::vector<std::int64_t> ghosts;
  whole_.comm().together([&] {
    std::partial_sum(lengths.begin(), lengths.end(), std::back_inserter(copy.offsets));
    std::copy_if(columns.begin(), columns.end(), std::back_inserter(ghosts), is_ghost);
    std::sort(ghosts.begin(), ghosts.end());
    ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
    copy.columns.reserve(columns.size());
    for (const std::int64_t j : columns) {
      copy.columns.push_back(static_cast<std::uint32_t>(
          is_ghost(j) ? rows + (std::lower_bound(ghosts.begin(), ghosts.end(), j) - ghosts.begin())
                      : j - first));
    }
  });
  copy.halo = Halo(layout_, ghosts);
  return copy;
}

std::optional<Block> Groups::scatter(const std::vector<const Block*>& blocks) const {
  Exchange exchange(messages_.comm());
  std::optional<Block> arrived;
  if (const Block* block = blocks[size_of(mine_)]) {
    arrived.emplace(layout_, block->columns());
    for (Index j = 0; j < block->columns(); ++j) {
      for (const Client& client : clients_) {
        exchange.receive(arrived->column(j) + client.first_row, size_of(client.rows), client.rank);
      }
    }
  }
  for (int group = 0; group < count_; ++group) {
    const Block* block = blocks[size_of(group)];
    for (Index j = 0; block != nullptr && j < block->columns(); ++j) {
      exchange.send(block->column(j), size_of(block->rows()), holder(group, whole_.comm().rank()));
    }
  }
  exchange.finish();
  return arrived;
}

std::vector<std::optional<Block>> Groups::gather(const std::optional<Block>& block,
                                                 const std::vector<Index>& columns) const {
  Exchange exchange(messages_.comm());
  std::vector<std::optional<Block>> blocks(size_of(count_));
  for (int group = 0; group < count_; ++group) {
    if (columns[size_of(group)] == 0) continue;
    Block& home = blocks[size_of(group)].emplace(whole_, columns[size_of(group)]);
    for (Index j = 0; j < home.columns(); ++j) {
      exchange.receive(home.column(j), size_of(home.rows()), holder(group, whole_.comm().rank()));
    }
  }
  for (Index j = 0; block && j < block->columns(); ++j) {
    for (const Client& client : clients_) {
      exchange.send(block->column(j) + client.first_row, size_of(client.rows), client.rank);
    }
  }
  exchange.finish();
  return blocks;
}

}  // namespace rakes::space
