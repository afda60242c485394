#include "space/merged_pencil.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <rakes/error.hpp>

#include "space/tpetra.hpp"

namespace rakes::space {
namespace {

/// The part with each row on the rank that owns it in the domain map.
Matrix::Part on_owners(const Matrix::Part& part) {
  const auto map = part->getDomainMap();
  if (part->getRowMap()->isSameAs(*map)) return part;
  auto moved = Teuchos::rcp(new CrsMatrix(map, 0));
  moved->doExport(*part, Tpetra::Export<>(part->getRowMap(), map), Tpetra::ADD);
  moved->fillComplete(map, map);
  return moved;
}

/// One of the up to four real matrices, and where its values go.
struct Source {
  Matrix::Part part;
  const char* name;
  std::vector<double>* values;
  std::vector<std::uint32_t> merged_column = {};  ///< for each of its own local columns
};

/// Numbers the columns of all sources alike, and returns the ghosts' global indices.
std::vector<std::int64_t> number_columns(const Map& map, std::vector<Source>& sources) {
  const auto for_each_column = [&](auto&& visit) {
    for (Source& source : sources) {
      const Map& columns = *source.part->getColMap();
      for (std::size_t j = 0; j < local_count(columns); ++j) {
        visit(source, columns.getGlobalElement(static_cast<LocalId>(j)));
      }
    }
  };
  std::vector<std::int64_t> ghosts;
  for_each_column([&](Source&, GlobalId id) {
    if (!map.isNodeGlobalElement(id)) ghosts.push_back(id);
  });
  std::sort(ghosts.begin(), ghosts.end());
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
  for_each_column([&](Source& source, GlobalId id) {
    const auto place =
        map.isNodeGlobalElement(id)
            ? Index{map.getLocalElement(id)}
            : static_cast<Index>(local_count(map)) +
                  (std::lower_bound(ghosts.begin(), ghosts.end(), id) - ghosts.begin());
    source.merged_column.push_back(static_cast<std::uint32_t>(place));
  });
  return ghosts;
}

void merge_rows(const std::vector<Source>& sources, MergedPencil& merged) {
  std::vector<decltype(sources[0].part->getLocalMatrixHost())> locals;
  std::size_t most = 0;
  for (const Source& source : sources) {
    locals.push_back(source.part->getLocalMatrixHost());
    most += locals.back().values.extent(0);
  }
  merged.columns.reserve(most);
  for (const Source& source : sources) source.values->reserve(most);

  // One past the entry that last held each column; it is in this row if beyond the row's start.
  std::vector<std::size_t> entry_after(merged.halo.columns(), 0);
  for (Index i = 0; i < merged.layout.local_size(); ++i) {
    for (std::size_t s = 0; s < sources.size(); ++s) {
      for_each_in_row(locals[s], static_cast<std::size_t>(i), [&](LocalId j, double value) {
        if (value == 0) return;
        if (!std::isfinite(value)) {
          throw InputError(fmt::format("{} has the entry {} at global row {}, column {}",
                                       sources[s].name, std::isnan(value) ? "NaN" : "Inf",
                                       merged.layout.global_id(i),
                                       sources[s].part->getColMap()->getGlobalElement(j)));
        }
        const std::uint32_t column = sources[s].merged_column[static_cast<std::size_t>(j)];
        if (entry_after[column] <= merged.offsets.back()) {
          merged.columns.push_back(column);
          for (const Source& source : sources) source.values->push_back(0);
          entry_after[column] = merged.columns.size();
        }
        (*sources[s].values)[entry_after[column] - 1] += value;
      });
    }
    merged.offsets.push_back(merged.columns.size());
  }
}

/// Runs an import or export from plain values to plain values.
template <class Transfer>
std::vector<double> transferred(const std::vector<double>& values,
                                const Teuchos::RCP<const Map>& from,
                                const Teuchos::RCP<const Map>& to, Transfer&& transfer) {
  Block source(Layout(from), 1);
  Block target(Layout(to), 1);
  std::copy(values.begin(), values.end(), source.column(0));
  target.set_zero();
  transfer(source.tpetra(), target.tpetra());
  const double* result = target.column(0);
  return {result, result + target.rows()};
}

}  // namespace

Halo::Halo(const Layout& layout, const std::vector<std::int64_t>& ghost_ids)
    : columns_(static_cast<std::size_t>(layout.local_size()) + ghost_ids.size()) {
  if (layout.comm().size() == 1) return;
  std::vector<GlobalId> ids;
  ids.reserve(columns_);
  for (Index i = 0; i < layout.local_size(); ++i)
    ids.push_back(static_cast<GlobalId>(layout.global_id(i)));
  ids.insert(ids.end(), ghost_ids.begin(), ghost_ids.end());
  const auto column_map = Teuchos::rcp(new Map(
      Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), Teuchos::arrayViewFromVector(ids),
      layout.map()->getIndexBase(), layout.map()->getComm()));
  import_ = Teuchos::rcp(new Tpetra::Import<>(layout.map(), column_map));
}

std::vector<double> Halo::spread(const std::vector<double>& owned) const {
  if (import_.is_null()) return owned;
  return transferred(owned, import_->getSourceMap(), import_->getTargetMap(),
                     [&](const MultiVector& from, MultiVector& to) {
                       to.doImport(from, *import_, Tpetra::INSERT);
                     });
}

std::vector<double> Halo::collect(const std::vector<double>& local) const {
  if (import_.is_null()) return local;
  return transferred(
      local, import_->getTargetMap(), import_->getSourceMap(),
      [&](const MultiVector& from, MultiVector& to) { to.doExport(from, *import_, Tpetra::ADD); });
}

std::vector<std::int64_t> MergedPencil::contiguous_columns() const {
  // A double holds any index below 2^53 exactly.
  std::vector<double> owned(rows());
  std::iota(owned.begin(), owned.end(),
            static_cast<double>(layout.comm().sum_before(layout.local_size())));
  const std::vector<double> all = halo.spread(owned);
  std::vector<std::int64_t> indices(all.size());
  std::transform(all.begin(), all.end(), indices.begin(),
                 [](double x) { return static_cast<std::int64_t>(x); });
  return indices;
}

MergedPencil merge(const Pencil& pencil) {
  MergedPencil merged{Layout(pencil.a().real()->getDomainMap()), {}, {0}, {}, {}, {}};
  std::vector<Source> sources;
  const auto add = [&](const Matrix::Part& part, const char* name, std::vector<double>& values) {
    if (!part.is_null()) sources.push_back({on_owners(part), name, &values});
  };
  add(pencil.a().real(), "A", merged.a.real);
  add(pencil.a().imag(), "the imaginary part of A", merged.a.imag);
  add(pencil.b().real(), "B", merged.b.real);
  add(pencil.b().imag(), "the imaginary part of B", merged.b.imag);
  merged.halo = Halo(merged.layout, number_columns(*merged.layout.map(), sources));
  merged.layout.comm().together([&] { merge_rows(sources, merged); });
  return merged;
}

}  // namespace rakes::space
