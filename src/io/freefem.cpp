#include "io/freefem.hpp"

#include <fmt/format.h>

#include "io/fields.hpp"
#include "io/table_cells.hpp"

namespace rakes::io {
namespace {

class FreefemReader final : public MatrixReader {
 public:
  FreefemReader(LineReader lines, const Capacity& capacity) : lines_(std::move(lines)) {
    header_.format = MatrixHeader::Format::freefem;
    std::string_view line;
    bool is_morse = false;
    do {
      if (!lines_.next(line)) lines_.fail("the file ends before the line that gives the size");
      if (is_freefem_title(line)) is_morse = lower_case(line).find("(morse)") != npos;
    } while (holds_no_cells(line));
    read_sizes(line, is_morse, capacity);
    if (capacity.file_bytes) {
      constexpr std::int64_t shortest_line = 6;  // "0 0 1\n"
      const std::int64_t rest = *capacity.file_bytes - lines_.offset();
      if (header_.entries > (rest + 1) / shortest_line) {
        lines_.fail(fmt::format("too few entries: the header promises {}, but only {} bytes follow",
                                header_.entries, rest));
      }
    }
    if (const auto fault = capacity_fault(header_, capacity)) lines_.fail(*fault);
  }

  bool read(Entries& entries, std::int64_t limit) override {
    for (std::string_view line; limit > 0 && lines_.next(line);) {
      if (holds_no_cells(line)) {
        if (is_freefem_title(line)) {
          lines_.fail("a second matrix starts here; write A and B to separate files");
        }
        continue;
      }
      if (done_++ == header_.entries) {
        lines_.fail(fmt::format("too many entries: line {} promises {}", header_.size_line,
                                header_.entries));
      }
      read_entry(line, entries);
      --limit;
    }
    if (limit == 0) return true;
    if (done_ < header_.entries) {
      lines_.fail(fmt::format("too few entries: the file ends after {}, but line {} promises {}",
                              done_, header_.size_line, header_.entries));
    }
    triangles_.check(lines_.name());
    header_.doubts.may_be_hermitian = has_complex_triangle_ && !has_complex_diagonal_;
    return false;
  }

 private:
  /// Morse: rows, columns, half, entries. COO: rows, columns, entries, half, first index, and more.
  void read_sizes(std::string_view line, bool is_morse, const Capacity& capacity) {
    Fields fields(line, lines_);
    header_.size_line = lines_.line_number();
    header_.size = fields.count("number of rows");
    if (const auto fault = take_columns(header_, fields.count("number of columns"), capacity)) {
      lines_.fail(*fault);
    }
    if (!is_morse) header_.entries = fields.count("number of entries");
    if (fields.count("flag of half storage") != 0)
      header_.symmetry = MatrixHeader::Symmetry::symmetric;
    if (is_morse) header_.entries = fields.count("number of entries");
    first_ = is_morse || fields.count("flag of Fortran's indices") != 0 ? 1 : 0;
  }

  std::int64_t read_index(const Cell& cell, std::string_view what, std::int64_t count) {
    const std::int64_t index = numbers_.index(cell, what, lines_) - first_;
    if (index < 0 || index >= count) {
      lines_.fail(fmt::format("the {} {} is outside {} to {}", what, index + first_, first_,
                              count - 1 + first_));
    }
    return index;
  }

  void read_entry(std::string_view line, Entries& entries) {
    split_cells(line, ' ', cells_);
    if (cells_.size() != 3) {
      lines_.fail(fmt::format("expected 'row column value', found {}", quote(trimmed(line))));
    }
    const std::int64_t row = read_index(cells_[0], "row index", header_.size);
    const std::int64_t column = read_index(cells_[1], "column index", header_.columns());
    const CellNumbers::Value value = numbers_.value(cells_[2], lines_);
    if (value.is_complex) header_.field = MatrixHeader::Field::complex;
    append_entry(header_, entries, row, column, value.number);
    if (header_.symmetry == MatrixHeader::Symmetry::general) return;
    triangles_.note(row, column, lines_.line_number());
    if (value.number.imag() != 0)
      (row == column ? has_complex_diagonal_ : has_complex_triangle_) = true;
  }

  LineReader lines_;
  CellNumbers numbers_;
  std::vector<Cell> cells_;
  TriangleLines triangles_;
  std::int64_t first_ = 0;
  std::int64_t done_ = 0;
  bool has_complex_diagonal_ = false;
  bool has_complex_triangle_ = false;
};

}  // namespace

bool is_freefem_title(std::string_view line) {
  if (trimmed(line).substr(0, 1) != "#") return false;
  std::string words;
  for (const char c : lower_case(line)) {
    if (!is_blank(c)) words += c;
  }
  return words.rfind("#sparsematrix(morse)", 0) == 0 ||
         words.rfind("#hashmatrixmatrix(coo)", 0) == 0;
}

std::unique_ptr<MatrixReader> open_freefem(LineReader lines, const Capacity& capacity) {
  return std::make_unique<FreefemReader>(std::move(lines), capacity);
}

}  // namespace rakes::io
