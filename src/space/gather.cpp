#include "space/gather.hpp"

#include <limits>
#include <rakes/error.hpp>

namespace rakes::space {
namespace {

/// How many items each rank holds, and where they start.
struct Shares {
  Shares(const Comm& comm, std::size_t own) {
    for (const std::int64_t count : comm.all_gather(static_cast<std::int64_t>(own))) {
      if (count > std::numeric_limits<int>::max() - starts.back()) {
        throw Error("rank 0 would gather more than 2^31 values");
      }
      counts.push_back(static_cast<int>(count));
      starts.push_back(starts.back() + counts.back());
    }
  }
  std::vector<int> counts;
  std::vector<int> starts{0};
};

template <class T>
std::vector<T> gathered(const Comm& comm, const std::vector<T>& values, MPI_Datatype type) {
  const Shares shares(comm, values.size());
  std::vector<T> all;
  comm.together([&] {
    if (comm.rank() == 0) all.resize(static_cast<std::size_t>(shares.starts.back()));
  });
  check_mpi(MPI_Gatherv(values.data(), static_cast<int>(values.size()), type, all.data(),
                        shares.counts.data(), shares.starts.data(), type, 0, comm.raw()));
  return all;
}

}  // namespace

std::vector<double> gather(const Comm& comm, const std::vector<double>& values) {
  return gathered(comm, values, MPI_DOUBLE);
}

std::vector<double> scatter(const Layout& layout, const std::vector<double>& values) {
  std::vector<double> own(static_cast<std::size_t>(layout.local_size()));
  const Shares shares(layout.comm(), own.size());
  check_mpi(MPI_Scatterv(values.data(), shares.counts.data(), shares.starts.data(), MPI_DOUBLE,
                         own.data(), static_cast<int>(own.size()), MPI_DOUBLE, 0,
                         layout.comm().raw()));
  return own;
}

GatheredPattern gather_pattern(const MergedPencil& entries) {
  const Comm& comm = entries.layout.comm();
  const std::vector<std::int64_t> numbers = entries.contiguous_columns();
  std::vector<std::uint32_t> columns(entries.columns.size());
  for (std::size_t k = 0; k < columns.size(); ++k) {
    columns[k] = static_cast<std::uint32_t>(numbers[entries.columns[k]]);
  }
  std::vector<std::uint32_t> lengths(entries.rows());
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    lengths[i] = static_cast<std::uint32_t>(entries.offsets[i + 1] - entries.offsets[i]);
  }

  GatheredPattern all;
  for (const std::uint32_t length : gathered(comm, lengths, MPI_UINT32_T)) {
    all.offsets.push_back(all.offsets.back() + length);
  }
  all.columns = gathered(comm, columns, MPI_UINT32_T);
  return all;
}

}  // namespace rakes::space
