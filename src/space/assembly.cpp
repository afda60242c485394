#include "space/assembly.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <rakes/error.hpp>

#include "space/rectangular.hpp"
#include "space/routing.hpp"
#include "space/tpetra.hpp"

namespace rakes::space {
namespace {

/// Collective. Leads to the ranks that assemble() gives these rows to.
Routing routing_to_owners(const Comm& comm, std::int64_t size,
                          const std::vector<std::int64_t>& rows) {
  std::vector<std::int64_t> first_rows(static_cast<std::size_t>(comm.size()));
  for (int rank = 0; rank < comm.size(); ++rank) {
    first_rows[static_cast<std::size_t>(rank)] = first_row(size, comm.size(), rank);
  }
  return {comm, owners_of(rows, first_rows)};
}

void send_to_owners(const Comm& comm, Triplets& entries) {
  const Routing routing = routing_to_owners(comm, entries.size, entries.rows);
  entries.rows = routing.send(entries.rows.data());
  entries.columns = routing.send(entries.columns.data());
  entries.real = routing.send(entries.real.data());
  if (entries.is_complex) entries.imag = routing.send(entries.imag.data());
}

/// The owned columns in the order of the map, then the others in ascending order.
std::vector<GlobalId> column_ids(const Map& map, const std::vector<GlobalId>& columns) {
  std::vector<GlobalId> ids(local_count(map));
  for (std::size_t i = 0; i < ids.size(); ++i)
    ids[i] = map.getGlobalElement(static_cast<LocalId>(i));
  std::vector<GlobalId> ghosts;
  std::copy_if(columns.begin(), columns.end(), std::back_inserter(ghosts),
               [&](GlobalId id) { return !map.isNodeGlobalElement(id); });
  std::sort(ghosts.begin(), ghosts.end());
  ids.insert(ids.end(), ghosts.begin(), std::unique(ghosts.begin(), ghosts.end()));
  return ids;
}

Teuchos::RCP<CrsMatrix> matrix_between(const Teuchos::RCP<const Map>& domain,
                                       const Teuchos::RCP<const Map>& map,
                                       const std::vector<std::size_t>& offsets,
                                       const std::vector<GlobalId>& columns,
                                       const std::vector<double>& values) {
  const std::vector<GlobalId> ids = column_ids(*domain, columns);
  const auto column_map =
      Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                           Teuchos::arrayViewFromVector(ids), map->getIndexBase(), map->getComm()));

  // Tpetra takes these arrays as they are: sorted within each row, and without repeats.
  Teuchos::ArrayRCP<std::size_t> local_offsets(static_cast<Teuchos::Ordinal>(offsets.size()), 0);
  Teuchos::ArrayRCP<LocalId> local_columns(static_cast<Teuchos::Ordinal>(columns.size()));
  Teuchos::ArrayRCP<double> local_values(static_cast<Teuchos::Ordinal>(columns.size()));
  std::vector<std::pair<LocalId, double>> row;
  Teuchos::Ordinal count = 0;
  for (std::size_t i = 0; i + 1 < offsets.size(); ++i) {
    row.clear();
    for (std::size_t k = offsets[i]; k < offsets[i + 1]; ++k) {
      row.emplace_back(column_map->getLocalElement(columns[k]), values[k]);
    }
    // Ordering repeats by value makes their sum independent of the order of arrival.
    std::sort(row.begin(), row.end(), [](const auto& x, const auto& y) {
      return x.first != y.first ? x.first < y.first
                                : !std::isnan(x.second) && !(x.second >= y.second);
    });
    for (std::size_t k = 0; k < row.size(); ++k) {
      if (k > 0 && row[k].first == row[k - 1].first) {
        local_values[count - 1] += row[k].second;
      } else {
        local_columns[count] = row[k].first;
        local_values[count++] = row[k].second;
      }
    }
    local_offsets[static_cast<Teuchos::Ordinal>(i + 1)] = static_cast<std::size_t>(count);
  }
  auto matrix = Teuchos::rcp(new CrsMatrix(map, column_map, local_offsets,
                                           local_columns.persistingView(0, count),
                                           local_values.persistingView(0, count)));
  matrix->expertStaticFillComplete(domain, map);
  return matrix;
}

/// This rank's part of so many rows or columns, in even blocks.
std::size_t even_share(const Comm& comm, std::int64_t size) {
  if (size > std::numeric_limits<GlobalId>::max() ||
      first_row(size, comm.size(), 1) > std::numeric_limits<LocalId>::max()) {
    throw InputError("a matrix of order " + std::to_string(size) +
                     " exceeds the index types of this Trilinos on " + std::to_string(comm.size()) +
                     " rank(s)");
  }
  return static_cast<std::size_t>(first_row(size, comm.size(), comm.rank() + 1) -
                                  first_row(size, comm.size(), comm.rank()));
}

Teuchos::RCP<const Map> block_map(const Comm& comm, std::size_t own) {
  const auto size = static_cast<Tpetra::global_size_t>(comm.sum(static_cast<std::int64_t>(own)));
  return Teuchos::rcp(new Map(size, own, 0, Teuchos::rcp(new Teuchos::MpiComm<int>(comm.raw()))));
}

}  // namespace

Teuchos::RCP<CrsMatrix> matrix_from_rows(const Teuchos::RCP<const Map>& map,
                                         const std::vector<std::size_t>& offsets,
                                         const std::vector<GlobalId>& columns,
                                         const std::vector<double>& values) {
  return matrix_between(map, map, offsets, columns, values);
}

std::int64_t first_row(std::int64_t size, int ranks, int rank) {
  return size / ranks * rank + std::min<std::int64_t>(rank, size % ranks);
}

Matrix assemble(const Comm& comm, Triplets entries) {
  const std::int64_t order = entries.size;
  return assemble(comm, std::move(entries), order);
}

Matrix assemble(const Comm& comm, Triplets entries, std::int64_t columns) {
  const std::size_t own_rows = even_share(comm, entries.size);
  const std::size_t own_columns = even_share(comm, columns);
  if (comm.size() > 1) send_to_owners(comm, entries);
  return assemble_rows(comm, entries, own_rows, own_columns);
}

Matrix assemble_rows(const Comm& comm, const Triplets& entries, std::size_t own_rows,
                     std::size_t own_columns) {
  const std::int64_t first = comm.sum_before(static_cast<std::int64_t>(own_rows));
  const auto map = block_map(comm, own_rows);
  const auto domain = comm.any(own_columns != own_rows) ? block_map(comm, own_columns) : map;

  std::vector<std::size_t> offsets(own_rows + 1);
  for (const std::int64_t row : entries.rows) ++offsets[static_cast<std::size_t>(row - first) + 1];
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  const auto part = [&](const std::vector<double>& unsorted) {
    std::vector<GlobalId> columns(unsorted.size());
    std::vector<double> values(unsorted.size());
    std::vector<std::size_t> next = offsets;
    for (std::size_t k = 0; k < unsorted.size(); ++k) {
      const std::size_t place = next[static_cast<std::size_t>(entries.rows[k] - first)]++;
      columns[place] = static_cast<GlobalId>(entries.columns[k]);
      values[place] = unsorted[k];
    }
    return matrix_between(domain, map, offsets, columns, values);
  };
  const Matrix::Part real = part(entries.real);
  return entries.is_complex ? Matrix::complex(real, part(entries.imag)) : Matrix(real);
}

Triplets local_triplets(const Matrix& matrix) {
  Triplets entries;
  entries.size = static_cast<std::int64_t>(matrix.real()->getGlobalNumRows());
  entries.is_complex = !matrix.imag().is_null();
  const Map& row_map = *matrix.real()->getRowMap();
  const auto real = matrix.real()->getLocalMatrixHost();
  const auto imag = (entries.is_complex ? matrix.imag() : matrix.real())->getLocalMatrixHost();
  const Map& real_columns = *matrix.real()->getColMap();
  for (std::size_t i = 0; i < local_count(row_map); ++i) {
    const auto push = [&](GlobalId column, double re, double im) {
      entries.rows.push_back(row_map.getGlobalElement(static_cast<LocalId>(i)));
      entries.columns.push_back(column);
      entries.real.push_back(re);
      if (entries.is_complex) entries.imag.push_back(im);
    };
    const auto row_start = static_cast<std::ptrdiff_t>(entries.columns.size());
    for_each_in_row(real, i,
                    [&](LocalId j, double x) { push(real_columns.getGlobalElement(j), x, 0); });
    if (!entries.is_complex) continue;
    for_each_in_row(imag, i, [&](LocalId j, double x) {
      const GlobalId column = matrix.imag()->getColMap()->getGlobalElement(j);
      const auto twin =
          std::find(entries.columns.begin() + row_start, entries.columns.end(), column);
      if (twin == entries.columns.end()) {
        push(column, 0, x);
      } else {
        entries.imag[static_cast<std::size_t>(twin - entries.columns.begin())] = x;
      }
    });
  }
  return entries;
}

std::vector<std::complex<double>> local_values(const ComplexVector& vector) {
  const auto real = vector.real->getLocalViewHost(Tpetra::Access::ReadOnly);
  const auto imag = vector.imag->getLocalViewHost(Tpetra::Access::ReadOnly);
  std::vector<std::complex<double>> values(vector.real->getLocalLength());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = {real(i, 0), imag(i, 0)};
  return values;
}

std::vector<std::complex<double>> values_by_index(const Comm& comm, const ComplexVector& vector) {
  const Map& map = *vector.real->getMap();
  const auto size = static_cast<std::int64_t>(map.getGlobalNumElements());
  if (map.getMinAllGlobalIndex() != 0 || map.getMaxAllGlobalIndex() != size - 1) {
    throw InputError("the global indices of the vector must run from 0 without gaps");
  }
  std::vector<std::int64_t> ids;
  std::vector<std::complex<double>> values;
  comm.together([&] {
    values = local_values(vector);
    for (std::size_t i = 0; i < values.size(); ++i) {
      ids.push_back(map.getGlobalElement(static_cast<LocalId>(i)));
    }
  });
  const Routing routing = routing_to_owners(comm, size, ids);
  ids = routing.send(ids.data());
  const std::vector<std::complex<double>> arrived = routing.send(values.data());
  comm.together([&] { values.resize(ids.size()); });
  const std::int64_t first = first_row(size, comm.size(), comm.rank());
  for (std::size_t k = 0; k < ids.size(); ++k) {
    values[static_cast<std::size_t>(ids[k] - first)] = arrived[k];
  }
  return values;
}

}  // namespace rakes::space
