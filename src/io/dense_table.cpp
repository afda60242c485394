#include "io/dense_table.hpp"

#include <fmt/format.h>

#include "io/held_matrix.hpp"

namespace rakes::io {
namespace {

/// Follows whether numbers count up from 0 or 1, as labels of rows or columns do.
class Counting {
 public:
  void note(std::complex<double> value) {
    if (seen_ == 0 && value == 1.0) first_ = 1;
    holds_ = holds_ && value == first_ + seen_++;
  }
  bool holds() const { return holds_; }

 private:
  double first_ = 0;
  double seen_ = 0;
  bool holds_ = true;
};

}  // namespace

std::unique_ptr<MatrixReader> open_dense_table(LineReader lines, TableLayout layout,
                                               const Capacity& capacity) {
  TableLines table(std::move(lines), layout);
  const LineReader& place = table.lines();
  auto matrix = std::make_unique<HeldMatrix>(MatrixHeader::Format::dense_table, capacity);
  matrix->set_dense();
  const auto columns = static_cast<std::int64_t>(layout.cells - layout.first_cell);
  if (columns < 2) place.fail("a line holds one number or none; a vector is not read");

  Counting top;
  Counting left;
  std::int64_t rows = 0;
  for (; table.next(); ++rows) {
    if (table.cells().size() != layout.cells) {
      place.fail(fmt::format("the line holds {} item(s), but line {} holds {}; write each zero too",
                             table.cells().size(), layout.first_line, layout.cells));
    }
    if (rows > columns) {
      place.fail(fmt::format(
          "the table has {} columns and more lines, so it is no square matrix; triplets have 3 or "
          "4 columns, or titles such as row, col and value",
          columns));
    }
    for (std::int64_t column = 0; column < columns; ++column) {
      const Cell& cell = table.cells()[layout.first_cell + static_cast<std::size_t>(column)];
      const CellNumbers::Value value = layout.numbers.value(cell, place);
      if (rows == 0) top.note(value.number);
      if (column == 0) left.note(value.number);
      blame_line(place, [&] { matrix->append(rows, column, value.number, value.is_complex); });
    }
  }
  // Only the shape tells whether a first row or column of 0, 1, 2, ... belongs to the matrix.
  const bool has_top = rows == columns + 1 && top.holds() && !layout.has_titles;
  const bool has_left = columns == rows + 1 && left.holds() && rows > 1;
  blame_line(place, [&] { matrix->close(rows, columns, has_top ? 1 : 0, has_left ? 1 : 0); });
  matrix->doubts().is_small_table = layout.is_doubtful;
  matrix->doubts().points_may_group = layout.separator == ';' && layout.numbers.points_may_group();
  return matrix;
}

}  // namespace rakes::io
