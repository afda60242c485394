// Learns from the start of a table how it is laid out: its separator, its titles, and whether it
// lists triplets or is a dense matrix. No MPI.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "io/byte_source.hpp"
#include "io/table_cells.hpp"

namespace rakes::io {

struct TableLayout {
  char separator = ' ';
  CellNumbers numbers;
  std::int64_t first_line = 0;  ///< of the numbers
  std::size_t cells = 0;        ///< on a line
  bool has_titles = false;
  /// A title row, rather than a comment, says which column is which.
  bool names_columns = false;
  bool is_dense = false;
  /// Three lines of three numbers, or four of four, may be either.
  bool is_doubtful = false;

  /// The cells before this one are empty, or label the line.
  std::size_t first_cell = 0;
  /// The cells of triplets.
  std::size_t row = 0;
  std::size_t column = 1;
  std::size_t value = 2;
  std::optional<std::size_t> imaginary;
};

/// Takes nothing from the text. `value_title` may name the column that holds the values.
TableLayout survey_table(Lookahead& text, const std::string& name, const std::string& value_title);

/// Steps through the lines of a table that hold numbers.
class TableLines {
 public:
  TableLines(LineReader lines, const TableLayout& layout)
      : lines_(std::move(lines)), separator_(layout.separator), first_line_(layout.first_line) {}

  /// False at the end.
  bool next();
  const std::vector<Cell>& cells() const { return cells_; }
  const LineReader& lines() const { return lines_; }

 private:
  LineReader lines_;
  char separator_;
  std::int64_t first_line_;
  std::vector<Cell> cells_;
};

}  // namespace rakes::io
