#include "io/vector_file.hpp"

#include <fmt/format.h>

#include <limits>
#include <rakes/error.hpp>

#include "io/column_reader.hpp"
#include "space/assembly.hpp"
#include "space/memory.hpp"

namespace rakes::io {

std::vector<Column> read_vectors(const space::Comm& comm, const std::string& path,
                                 std::int64_t order) {
  if (order > std::numeric_limits<int>::max()) {
    throw InputError(fmt::format("{}: vectors of 2^31 rows or more cannot be read", path));
  }
  std::vector<int> starts;
  std::vector<int> counts;
  for (int rank = 0; rank < comm.size(); ++rank) {
    starts.push_back(static_cast<int>(space::first_row(order, comm.size(), rank)));
    counts.push_back(static_cast<int>(space::first_row(order, comm.size(), rank + 1)) -
                     starts.back());
  }
  const int own_rows = counts[static_cast<std::size_t>(comm.rank())];

  const double memory_bytes = 1e6 * space::most_megabytes_per_rank(comm);
  std::unique_ptr<ColumnReader> reader;
  comm.together([&] {
    if (comm.rank() == 0) reader = open_columns(path, order, memory_bytes);
  });
  std::vector<Column> vectors;
  while (true) {
    std::optional<Column> whole;
    comm.together([&] {
      if (reader) whole = reader->next();
    });
    if (!comm.any(whole.has_value())) return vectors;
    comm.together([&] { vectors.emplace_back(static_cast<std::size_t>(own_rows)); });
    space::check_mpi(MPI_Scatterv(whole ? whole->data() : nullptr, counts.data(), starts.data(),
                                  MPI_C_DOUBLE_COMPLEX, vectors.back().data(), own_rows,
                                  MPI_C_DOUBLE_COMPLEX, 0, comm.raw()));
  }
}

}  // namespace rakes::io
