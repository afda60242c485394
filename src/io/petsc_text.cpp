#include "io/petsc_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/fields.hpp"
#include "io/held_matrix.hpp"
#include "io/table_cells.hpp"

namespace rakes::io {
namespace {

using Format = MatrixHeader::Format;

/// The script for MATLAB has the same titles, as comments.
bool is_title(std::string_view line) {
  if (starts_with(line, "%")) line = trimmed(line.substr(1));
  return starts_with(line, "Mat Object:") || starts_with(line, "Matrix Object:");
}

class PetscText {
 public:
  PetscText(LineReader lines, Capacity capacity)
      : lines_(std::move(lines)), capacity_(std::move(capacity)) {}

  std::unique_ptr<HeldMatrix> read() {
    // Titles, and a script's "zzz = zeros(16,3);", come before the numbers.
    std::optional<std::int64_t> promised;
    while (next()) {
      if (starts_with(line_, "row ")) return read_rows();
      if (is_meant_as_number(line_)) return read_dense(false);
      if (line_.back() == '[')
        return starts_with(line_, "zzz") ? read_script(promised) : read_dense(true);
      if (starts_with(line_, "% Size =")) read_size();
      if (starts_with(line_, "zzz = zeros(")) {
        const std::size_t start = line_.find('(') + 1;
        promised =
            Fields(line_.substr(start, line_.find(',') - start), lines_).count("number of entries");
      }
    }
    lines_.fail("the file ends before any entry; view the matrix with the format 'binary'");
  }

 private:
  bool next() {
    while (lines_.next(line_)) {
      line_ = trimmed(line_);
      if (is_title(line_) && matrix_) {
        lines_.fail("a second matrix starts here; write A and B to separate files");
      }
      if (!line_.empty() && !starts_with(line_, "```")) return true;
    }
    return false;
  }

  void read_size() {
    Fields fields(line_.substr(line_.find('=') + 1), lines_);
    MatrixHeader header;
    header.size = order_ = fields.count("number of rows");
    auto fault = shape_fault(order_, fields.count("number of columns"));
    if (!fault) fault = capacity_fault(header, capacity_);
    if (fault) lines_.fail(*fault);
  }

  void append(std::int64_t row, std::int64_t column, const CellNumbers::Value& value) {
    blame_line(lines_, [&] { matrix_->append(row, column, value.number, value.is_complex); });
  }

  std::unique_ptr<HeldMatrix> close(std::int64_t rows, std::int64_t columns) {
    blame_line(lines_, [&] { matrix_->close(rows, columns); });
    return std::move(matrix_);
  }

  /// row 1: (0, 1.)  (1, -2.12346 - 1.06173 i)
  std::unique_ptr<HeldMatrix> read_rows() {
    matrix_ = std::make_unique<HeldMatrix>(Format::petsc_ascii, capacity_);
    matrix_->doubts().has_six_digits = true;
    std::int64_t rows = 0;
    std::int64_t last_column = 0;
    do {
      const std::string label = fmt::format("row {}:", rows);
      if (!starts_with(line_, label)) {
        lines_.fail(fmt::format("expected '{}', found {}", label, quote(line_)));
      }
      for (auto rest = trimmed(line_.substr(label.size())); !rest.empty();) {
        const std::size_t comma = rest.find(',');
        const std::size_t end = rest.find(')');
        if (rest[0] != '(' || end == npos || comma > end) {
          lines_.fail(fmt::format("expected '(column, value)', found {}", quote(rest)));
        }
        const std::int64_t column =
            numbers_.index({trimmed(rest.substr(1, comma - 1))}, "column index", lines_);
        append(rows, column,
               numbers_.value({trimmed(rest.substr(comma + 1, end - comma - 1))}, lines_));
        last_column = std::max(last_column, column);
        rest = trimmed(rest.substr(end + 1));
      }
      ++rows;
    } while (next());
    if (last_column >= rows) {
      lines_.fail(
          fmt::format("the file ends with row {}, but has a column {}; it is truncated, or "
                      "the matrix is rectangular",
                      rows - 1, last_column));
    }
    return close(rows, rows);
  }

  /// Whether a line of the script's array has been read, rather than its closing bracket.
  bool next_in_array() {
    if (!next()) lines_.fail("the file is truncated: it ends before '];'");
    if (line_[0] != ']') return true;
    while (next()) {
      if (line_[0] != '%' && line_.find("spconvert") == npos) {
        lines_.fail(fmt::format("unexpected {} after the matrix", quote(line_)));
      }
    }
    return false;
  }

  std::int64_t read_index(Fields& fields, std::string_view what) const {
    const std::int64_t index = fields.integer(what);
    if (index < 1 || index > order_) {
      lines_.fail(fmt::format("the {} {} is outside 1 to {}", what, index, order_));
    }
    return index - 1;
  }

  std::unique_ptr<HeldMatrix> read_script(std::optional<std::int64_t> promised) {
    if (order_ == 0) lines_.fail("the line '% Size = ...' is missing");
    matrix_ = std::make_unique<HeldMatrix>(Format::petsc_matlab, capacity_);
    std::int64_t count = 0;
    for (; next_in_array(); ++count) {
      Fields fields(line_, lines_);
      const std::int64_t row = read_index(fields, "row index");
      const std::int64_t column = read_index(fields, "column index");
      const double real = fields.real("value");
      const bool is_complex = count == 0 ? !fields.empty() : matrix_->header().is_complex();
      append(row, column, {{real, is_complex ? fields.real("imaginary part") : 0}, is_complex});
      if (!fields.empty()) {
        lines_.fail(fmt::format("unexpected {} after the entry", quote(fields.word("rest"))));
      }
    }
    if (promised && count != *promised) {
      lines_.fail(fmt::format("the file holds {} entries, but promises {}", count, *promised));
    }
    return close(order_, order_);
  }

  /// A line for each row. A complex value reads "1.0e+00 + 2.0e+00i", or "1.0e+00+2.0e+00 i".
  std::unique_ptr<HeldMatrix> read_dense(bool is_script) {
    matrix_ = std::make_unique<HeldMatrix>(is_script ? Format::petsc_matlab : Format::petsc_ascii,
                                           capacity_);
    matrix_->set_dense();
    std::int64_t rows = 0;
    std::int64_t columns = 0;
    for (bool more = !is_script || next_in_array(); more;
         more = is_script ? next_in_array() : next()) {
      std::int64_t column = 0;
      const bool is_complex = line_.back() == 'i';
      for (std::string_view rest = line_; !rest.empty(); ++column) {
        const std::size_t end =
            is_complex ? rest.find('i') + 1 : std::min(rest.find_first_of(" \t"), rest.size());
        append(rows, column, numbers_.value({rest.substr(0, end)}, lines_));
        constexpr std::size_t six_digits = std::string_view("-1.23456e").size();
        if (rest.substr(0, six_digits).find('e') != npos) matrix_->doubts().has_six_digits = true;
        rest = trimmed(rest.substr(end));
      }
      if (rows++ == 0) columns = column;
      if (column != columns) {
        lines_.fail(fmt::format("the line holds {} number(s), but the first {}", column, columns));
      }
    }
    return close(rows, columns);
  }

  LineReader lines_;
  Capacity capacity_;
  std::string_view line_;
  CellNumbers numbers_;
  std::int64_t order_ = 0;  ///< as a script gives it
  std::unique_ptr<HeldMatrix> matrix_;
};

}  // namespace

bool starts_petsc_text(std::string_view line) {
  line = trimmed(line);
  return is_title(line) || starts_with(line, "row 0:") || starts_with(line, "zzz = ");
}

std::unique_ptr<MatrixReader> open_petsc_text(LineReader lines, const Capacity& capacity) {
  return PetscText(std::move(lines), capacity).read();
}

}  // namespace rakes::io
