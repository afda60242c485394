// Tpetra's full headers, and every difference between its releases. They are slow to compile:
// include this only where a Tpetra object is made or opened.
#pragma once

#include <Trilinos_version.h>

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Map.hpp>
#include <Tpetra_MultiVector.hpp>
#include <Tpetra_Vector.hpp>
#include <cstdlib>

namespace rakes::space {

using Map = Tpetra::Map<>;
using CrsMatrix = Tpetra::CrsMatrix<>;
using MultiVector = Tpetra::MultiVector<>;
using LocalId = Map::local_ordinal_type;
using GlobalId = Map::global_ordinal_type;

static_assert(std::is_same_v<MultiVector::scalar_type, double>,
              "rakes needs a Trilinos whose default scalar is double");

inline std::size_t local_count(const Map& map) {
#if TRILINOS_MAJOR_MINOR_VERSION >= 130400
  return map.getLocalNumElements();
#else
  return map.getNodeNumElements();
#endif
}

inline auto quiet_kokkos_settings(int threads) {
#if KOKKOS_VERSION >= 30700
  return Kokkos::InitializationSettings().set_num_threads(threads).set_disable_warnings(true);
#else
  Kokkos::InitArguments settings;
  // These releases throw if the environment says otherwise.
  if (std::getenv("KOKKOS_NUM_THREADS") == nullptr) settings.num_threads = threads;
  settings.disable_warnings = std::getenv("KOKKOS_DISABLE_WARNINGS") == nullptr;
  return settings;
#endif
}

/// Calls visit(local column, value) for each entry of a local row.
template <class LocalMatrix, class Visit>
void for_each_in_row(const LocalMatrix& local, std::size_t row, Visit&& visit) {
  for (auto k = local.graph.row_map(row); k < local.graph.row_map(row + 1); ++k) {
    visit(local.graph.entries(k), local.values(k));
  }
}

/// Makes a fill-complete matrix from compressed rows whose columns are global and may repeat.
/// Collective.
Teuchos::RCP<CrsMatrix> matrix_from_rows(const Teuchos::RCP<const Map>& map,
                                         const std::vector<std::size_t>& offsets,
                                         const std::vector<GlobalId>& columns,
                                         const std::vector<double>& values);

}  // namespace rakes::space
