// The cells on a line of a table, and the numbers in them, as spreadsheets, pandas and R write
// them in any locale. No MPI.
#pragma once

#include <complex>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/line_reader.hpp"

namespace rakes::io {

struct Cell {
  std::string_view text;  ///< without its quotes and outer blanks
  bool is_quoted = false;
};

/// Splits at the separator, or for ' ' at runs of blanks. Leaves out a comment, and the empty cells
/// at the end.
void split_cells(std::string_view line, char separator, std::vector<Cell>& cells);

/// Whether the line is empty, a comment, or the fence of a block in Markdown.
bool holds_no_cells(std::string_view line);

/// Whether the cell is a number, or stands where a program failed to write one, as NaN does.
bool is_meant_as_number(std::string_view text);

/// Reads the numbers of one table, which must all have the same decimal mark. Every failure is an
/// InputError that names the current line; `what` names the cell in it.
class CellNumbers {
 public:
  struct Value {
    std::complex<double> number;
    bool is_complex = false;  ///< as it is written
  };

  /// Without `takes_comma`, only a cell in quotes may hold one.
  explicit CellNumbers(bool takes_comma = false) : takes_comma_(takes_comma) {}

  /// Looks ahead at a cell, whose marks may settle what an earlier 1,234 means.
  void preview(const Cell& cell);

  std::int64_t index(const Cell& cell, std::string_view what, const LineReader& lines);
  double real(const Cell& cell, std::string_view what, const LineReader& lines);
  /// Also 1+2i, (1+2j) and (1,2).
  Value value(const Cell& cell, const LineReader& lines);

  /// Whether there were points, and each might have parted thousands.
  bool points_may_group() const { return has_point_ && !is_point_proven_; }

 private:
  /// The cell in the notation of C or Fortran; valid until the next call.
  std::string_view plain(const Cell& cell, std::string_view what, const LineReader& lines);
  /// Returns the fault, if any.
  std::string_view settle_marks();
  std::string_view note_point(std::string_view number);

  bool takes_comma_;
  char group_mark_ = '\0';  ///< as a number with both marks has shown it
  bool has_comma_ = false;
  bool has_point_ = false;
  bool is_point_proven_ = false;
  std::string text_;
};

}  // namespace rakes::io
