#include "checkpoint/snapshot.hpp"

#include <string>

namespace rakes::checkpoint {
namespace {

void require(bool condition, const char* what) {
  if (!condition) throw space::Malformed(std::string("it has impossible ") + what);
}

template <class Matrix>
bool has_shape(const Matrix& matrix, std::ptrdiff_t rows, std::ptrdiff_t columns) {
  return matrix.rows() == rows && matrix.cols() == columns && matrix.allFinite();
}

void check_lane(const certificate::Relation& lane) {
  using certificate::width;
  std::ptrdiff_t columns = 0;
  for (const certificate::Segment& segment : lane.segments) {
    require(segment.columns > 0 && segment.columns % width == 0 && segment.columns <= lane.size() &&
                !segment.errors.empty() && segment.errors.size() <= certificate::most_errors &&
                std::none_of(segment.errors.begin(), segment.errors.end(),
                             [](double error) { return error < 0; }) &&
                (std::isfinite(std::abs(segment.pole)) || segment.pole == region::infinity),
            "segments");
    columns += segment.columns;
  }
  require(has_shape(lane.h, columns + width, columns) &&
              has_shape(lane.g, columns + width, columns) && has_shape(lane.f, width, width),
          "sizes of a block pair");
}

}  // namespace

void Snapshot::check(Index order, std::size_t columns) const {
  require(run.count > 0 && run.basis_size > 0 && run.radius > 0 &&
              run.radius <= certificate::ExclusionMap::extent && run.pass >= 0 &&
              run.restarts >= 0 && cleared.draw >= 0,
          "settings");
  const Index k = search.h.cols();
  const auto locked = static_cast<Index>(search.locked.size());
  require(has_shape(search.h, k + 1, k) && has_shape(search.g, k + 1, k) && locked <= k &&
              (search.vectors == k || search.vectors == k + 1) && search.vectors <= order &&
              (run.is_in_pass || search.vectors == locked),
          "sizes of the pair");
  Index real_columns = (search.is_real ? 1 : 2) * search.vectors + (has_weights ? 1 : 0);
  for (const certificate::Relation& lane : lanes) {
    check_lane(lane);
    real_columns += 2 * (locked + lane.h.rows());
  }
  require(real_columns == static_cast<Index>(columns) && (has_weights || lanes.empty()),
          "numbers of vectors");
}

}  // namespace rakes::checkpoint
