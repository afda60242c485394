#include "space/import.hpp"

#include <fmt/format.h>

#include "space/tpetra.hpp"

namespace rakes::space {

std::optional<RowImport> RowImport::plan(const Layout& layout,
                                         const std::vector<std::int64_t>& ids) {
  const Comm& comm = layout.comm();
  const Map& map = *layout.map();
  const auto is_outside = [&](std::int64_t id) {
    return id < map.getMinAllGlobalIndex() || id > map.getMaxAllGlobalIndex();
  };
  if (comm.any(std::any_of(ids.begin(), ids.end(), is_outside))) return std::nullopt;
  const std::vector<GlobalId> wanted(ids.begin(), ids.end());
  std::vector<int> owners(ids.size());
  std::vector<LocalId> places(ids.size());
  const Tpetra::LookupStatus status = map.getRemoteIndexList(Teuchos::arrayViewFromVector(wanted),
                                                             Teuchos::arrayViewFromVector(owners),
                                                             Teuchos::arrayViewFromVector(places));
  if (comm.any(status != Tpetra::AllIDsPresent)) return std::nullopt;

  Routing routing(comm, std::move(owners));
  const std::vector<LocalId> arriving = routing.send(places.data());
  std::vector<bool> is_served(static_cast<std::size_t>(layout.local_size()));
  for (const LocalId row : arriving) is_served[static_cast<std::size_t>(row)] = true;
  if (comm.any(arriving.size() != is_served.size() ||
               std::find(is_served.begin(), is_served.end(), false) != is_served.end())) {
    return std::nullopt;
  }
  return RowImport(std::move(routing), {arriving.begin(), arriving.end()});
}

void RowImport::run(const double* values, double* local) const {
  const std::vector<double> arrived = routing_.send(values);
  for (std::size_t k = 0; k < arrived.size(); ++k) local[rows_[k]] = arrived[k];
}

Block import_vector(const Layout& layout, const ComplexVector& vector, const char* name) {
  const Comm& comm = layout.comm();
  if (comm.any(vector.real.is_null())) throw InputError(fmt::format("{} is null", name));
  Block x(layout, 2);
  x.set_zero();
  for (const Index j : {0, 1}) {
    const auto& part = j == 0 ? vector.real : vector.imag;
    if (comm.any(part.is_null())) continue;
    if (comm.any(!part->getMap()->locallySameAs(*layout.map()))) {
      throw InputError(fmt::format("{} is not on the domain map of A", name));
    }
    const auto values = part->getLocalViewHost(Tpetra::Access::ReadOnly);
    double* column = x.column(j);
    for (Index i = 0; i < x.rows(); ++i) column[i] = values(i, 0);
  }
  const double norm = x.norm();
  if (norm == 0) throw InputError(fmt::format("{} is zero", name));
  if (!std::isfinite(norm)) throw InputError(fmt::format("{} holds NaN or Inf", name));
  return x;
}

}  // namespace rakes::space
