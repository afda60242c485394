// Zoltan's multilevel hypergraph method, through Zoltan2. Each row is a vertex, and the columns of
// each row form an edge. The cut is then the size of the halo, if the pattern is symmetric.
#include "io/partition.hpp"

#include <Zoltan2_AlgZoltan.hpp>
#include <Zoltan2_GraphAdapter.hpp>
#include <algorithm>
#include <limits>
#include <optional>
#include <rakes/error.hpp>

#include "space/routing.hpp"
#include "space/tpetra.hpp"

namespace rakes::io {
namespace {

using space::GlobalId;
using space::LocalId;
using space::Map;

/// With fewer rows than this on a rank, messages cost their latency whatever their length.
constexpr std::int64_t least_rows_per_rank = 1000;
/// A halo of less than this share of the rows costs little beside the products themselves.
constexpr double least_halo_share = 0.5;
/// Moved rows need a directory of their owners, so a smaller gain than this is not taken.
constexpr std::int64_t least_gain = 2;
/// The most rows on a rank, over the mean.
constexpr double imbalance = 1.03;

std::vector<Matrix::Part> parts_of(const Pencil& pencil) {
  std::vector<Matrix::Part> parts{pencil.a().real(), pencil.a().imag(), pencil.b().real(),
                                  pencil.b().imag()};
  parts.erase(std::remove(parts.begin(), parts.end(), Teuchos::null), parts.end());
  return parts;
}

void make_unique(std::vector<GlobalId>& ids, std::size_t from) {
  const auto begin = ids.begin() + static_cast<std::ptrdiff_t>(from);
  std::sort(begin, ids.end());
  ids.erase(std::unique(begin, ids.end()), ids.end());
}

/// This rank's rows of the pattern of the pencil, without the diagonal.
class Pattern final
    : public Zoltan2::GraphAdapter<Zoltan2::BasicUserTypes<double, LocalId, GlobalId>> {
 public:
  using user_t = Zoltan2::BasicUserTypes<double, LocalId, GlobalId>;
  using userCoord_t = user_t;
  using base_adapter_t = Zoltan2::GraphAdapter<user_t>;

  explicit Pattern(const std::vector<Matrix::Part>& parts) {
    const Map& map = *parts[0]->getRowMap();
    std::vector<decltype(parts[0]->getLocalMatrixHost())> locals;
    locals.reserve(parts.size());
    for (const auto& part : parts) locals.push_back(part->getLocalMatrixHost());
    for (std::size_t i = 0; i < space::local_count(map); ++i) {
      rows_.push_back(map.getGlobalElement(static_cast<LocalId>(i)));
      const std::size_t start = columns_.size();
      for (std::size_t p = 0; p < parts.size(); ++p) {
        const Map& column_map = *parts[p]->getColMap();
        space::for_each_in_row(locals[p], i, [&](LocalId j, double) {
          const GlobalId column = column_map.getGlobalElement(j);
          if (column != rows_.back()) columns_.push_back(column);
        });
      }
      make_unique(columns_, start);
      offsets_.push_back(static_cast<offset_t>(columns_.size()));
    }
  }

  const std::vector<GlobalId>& rows() const { return rows_; }

  std::size_t getLocalNumVertices() const override { return rows_.size(); }
  std::size_t getLocalNumEdges() const override { return columns_.size(); }
  void getVertexIDsView(const gno_t*& ids) const override { ids = rows_.data(); }
  void getEdgesView(const offset_t*& offsets, const gno_t*& neighbours) const override {
    offsets = offsets_.data();
    neighbours = columns_.data();
  }

 private:
  std::vector<GlobalId> rows_;
  std::vector<offset_t> offsets_{0};
  std::vector<GlobalId> columns_;
};

/// Collective. Whether the pattern fits Zoltan, which counts the entries on a rank in an int.
bool fits_zoltan(const space::Comm& comm, const Pattern& pattern) {
  const std::size_t pins = pattern.getLocalNumVertices() + pattern.getLocalNumEdges();
  return !comm.any(pins > std::size_t{std::numeric_limits<int>::max()} / 2);
}

/// Collective. The rank for each of this rank's rows. Zoltan2::PartitioningProblem would do the
/// same, but compiles every other algorithm too.
std::vector<int> destinations(const space::Comm& comm, const Map& map, const Pattern& pattern) {
  Teuchos::ParameterList parameters;
  parameters.set("imbalance_tolerance", imbalance);
  Teuchos::ParameterList& zoltan = parameters.sublist("zoltan_parameters");
  // These are set in turn, and until it is silenced Zoltan reports them on standard output.
  zoltan.set("DEBUG_LEVEL", "0").set("PHG_OUTPUT_LEVEL", "0");
  zoltan.set("LB_METHOD", "phg").set("LB_APPROACH", "PARTITION");
  std::vector<int> ranks;
  comm.together([&] {
    try {
      const auto environment = Teuchos::rcp(new Zoltan2::Environment(parameters, map.getComm()));
      const auto graph = Teuchos::rcpFromRef<const Pattern::base_adapter_t>(pattern);
      Zoltan2::PartitioningSolution<Pattern> solution(environment, map.getComm(), 0);
      Zoltan2::AlgZoltan<Pattern>(environment, map.getComm(), graph)
          .partition(Teuchos::rcpFromRef(solution));
      const int* parts = solution.getPartListView();
      ranks.assign(parts, parts + pattern.rows().size());
    } catch (const std::exception& error) {
      throw Error(std::string("Zoltan2 could not partition the pencil: ") + error.what());
    }
  });
  return ranks;
}

/// Collective.
Matrix moved(const Matrix& matrix, const Teuchos::RCP<const Map>& map) {
  const auto move = [&](const Matrix::Part& part) -> Matrix::Part {
    if (part.is_null()) return part;
    Teuchos::RCP<space::CrsMatrix> result;
    part->importAndFillComplete(result, Tpetra::Import<>(part->getRowMap(), map), map, map);
    return result;
  };
  const Matrix::Part real = move(matrix.real());
  return Matrix::complex(real, move(matrix.imag()));
}

/// Collective. The entries of a vector that all ranks together fetch for products with A and B.
std::int64_t halo_size(const space::Comm& comm, const Pencil& pencil) {
  std::vector<GlobalId> ghosts;
  comm.together([&] {
    for (const auto& part : parts_of(pencil)) {
      const Map& owned = *part->getDomainMap();
      const Map& columns = *part->getColMap();
      for (std::size_t j = 0; j < space::local_count(columns); ++j) {
        const GlobalId id = columns.getGlobalElement(static_cast<LocalId>(j));
        if (!owned.isNodeGlobalElement(id)) ghosts.push_back(id);
      }
    }
    make_unique(ghosts, 0);
  });
  return comm.sum(static_cast<std::int64_t>(ghosts.size()));
}

}  // namespace

Pencil partitioned(const space::Comm& comm, const Pencil& pencil) {
  const auto old_map = pencil.a().real()->getRowMap();
  const auto size = static_cast<std::int64_t>(old_map->getGlobalNumElements());
  if (comm.size() == 1 || size < least_rows_per_rank * comm.size()) return pencil;
  const std::int64_t halo = halo_size(comm, pencil);
  if (static_cast<double>(halo) < least_halo_share * static_cast<double>(size)) return pencil;

  std::optional<Pattern> pattern;
  comm.together([&] { pattern.emplace(parts_of(pencil)); });
  if (!fits_zoltan(comm, *pattern)) return pencil;
  std::vector<GlobalId> rows =
      space::Routing(comm, destinations(comm, *old_map, *pattern)).send(pattern->rows().data());
  pattern.reset();

  const auto map = Teuchos::rcp(new Map(old_map->getGlobalNumElements(),
                                        Teuchos::arrayViewFromVector(rows), 0, old_map->getComm()));
  Matrix a = moved(pencil.a(), map);
  const Pencil result(std::move(a), moved(pencil.b(), map));
  return least_gain * halo_size(comm, result) <= halo ? result : pencil;
}

std::vector<Matrix> partitioned_alike(const space::Comm& comm, std::vector<Matrix> matrices) {
  const Pencil ends = partitioned(comm, {matrices.front(), matrices.back()});
  if (ends.a().real() == matrices.front().real()) return matrices;
  for (std::size_t k = 1; k + 1 < matrices.size(); ++k)
    matrices[k] = moved(matrices[k], ends.a().real()->getRowMap());
  matrices.front() = ends.a();
  matrices.back() = ends.b();
  return matrices;
}

}  // namespace rakes::io
