#include "io/triplets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <rakes/error.hpp>

#include "io/fields.hpp"

namespace rakes::io {
namespace {

class TripletReader final : public MatrixReader {
 public:
  TripletReader(LineReader lines, TableLayout layout, Capacity capacity)
      : table_(std::move(lines), layout),
        layout_(std::move(layout)),
        capacity_(std::move(capacity)) {
    header_.format = MatrixHeader::Format::triplets;
    header_.size_line = layout_.first_line;
    header_.doubts.is_small_table = layout_.is_doubtful;
    if (layout_.imaginary) header_.field = MatrixHeader::Field::complex;
  }

  bool read(Entries& entries, std::int64_t limit) override {
    for (; limit > 0; --limit) {
      if (!table_.next()) {
        check_first_line();
        header_.doubts.points_may_group =
            layout_.separator == ';' && layout_.numbers.points_may_group();
        return false;
      }
      read_entry(entries);
    }
    return true;
  }

 private:
  const Cell& cell(std::size_t place, std::string_view what) const {
    if (place >= table_.cells().size()) lines_.fail(fmt::format("the {} is missing", what));
    return table_.cells()[place];
  }

  void read_entry(Entries& entries) {
    CellNumbers& numbers = layout_.numbers;
    const std::int64_t row = numbers.index(cell(layout_.row, "row index"), "row index", lines_);
    const std::int64_t column =
        numbers.index(cell(layout_.column, "column index"), "column index", lines_);
    CellNumbers::Value value;
    if (layout_.imaginary) {
      value.number = numbers.real(cell(layout_.value, "value"), "value", lines_);
      value.number.imag(
          numbers.real(cell(*layout_.imaginary, "imaginary part"), "imaginary part", lines_));
    } else {
      value = numbers.value(cell(layout_.value, "value"), lines_);
    }
    check_length();
    if (value.is_complex) header_.field = MatrixHeader::Field::complex;
    append_entry(header_, entries, row, column, value.number);
    if (header_.entries++ == 0) first_ = {row, column, value.number.real()};
    survey(row, column);
  }

  void check_length() const {
    const std::vector<Cell>& cells = table_.cells();
    if (cells.size() > layout_.cells) {
      lines_.fail(fmt::format("unexpected {} after the entry; line {} has fewer numbers",
                              quote(cells.back().text), header_.size_line));
    }
    // Between blanks, a missing cell moves its neighbours into the wrong places.
    if (cells.size() < layout_.cells && layout_.separator == ' ') {
      lines_.fail(fmt::format("the line holds {} items, but the title row {}", cells.size(),
                              layout_.cells));
    }
  }

  void survey(std::int64_t row, std::int64_t column) {
    MatrixHeader::Survey& seen = header_.survey;
    seen.lowest_index = std::min({seen.lowest_index, row, column});
    seen.highest_row = std::max(seen.highest_row, row);
    seen.highest_column = std::max(seen.highest_column, column);
    // Until it is settled, the size is the least that the order can be.
    header_.size = std::max(seen.highest_row, seen.highest_column);
    if (header_.size == std::numeric_limits<std::int64_t>::max())
      lines_.fail("an index is too large");
    if (const auto fault = capacity_fault(header_, capacity_)) lines_.fail(*fault);
  }

  /// Matrix Market without its banner starts with a line that would pass for an entry.
  void check_first_line() {
    MatrixHeader::Survey& seen = header_.survey;
    seen.may_start_with_size = header_.entries > 1 && !header_.is_complex() &&
                               !layout_.names_columns && first_.row == seen.highest_row &&
                               first_.column == seen.highest_column && first_.value >= 1 &&
                               first_.value == std::trunc(first_.value);
    if (seen.may_start_with_size && first_.value == static_cast<double>(header_.entries - 1)) {
      fail_at(lines_.name(), header_.size_line,
              "this line may be an entry or the size; if it is the size, put the banner "
              "'%%MatrixMarket matrix coordinate real general' first, and if not, move it down");
    }
  }

  TableLines table_;
  const LineReader& lines_ = table_.lines();
  TableLayout layout_;
  Capacity capacity_;
  struct {
    std::int64_t row = 0;
    std::int64_t column = 0;
    double value = 0;
  } first_;
};

bool holds_triplets(const NamedHeader& file) {
  return file.header->format == MatrixHeader::Format::triplets;
}

bool has_index_zero(const NamedHeader& file) {
  return holds_triplets(file) && file.header->survey.lowest_index == 0;
}

/// The order that a file shows by itself.
std::int64_t least_order(const NamedHeader& file) {
  return file.header->size + (has_index_zero(file) ? 1 : 0);
}

/// Without an index 0, a file counts from 1 if it reaches the pencil's last row that way, or if
/// both files are alike.
void check_first_index(const NamedHeader& file, const NamedHeader& other) {
  const bool are_alike = holds_triplets(other) && !has_index_zero(other);
  if (has_index_zero(file) || are_alike || least_order(file) == least_order(other)) return;
  if (!holds_triplets(other) && least_order(file) > least_order(other)) return;
  throw InputError(fmt::format(
      "{0}: beside {1}, it is not clear whether its indices count from 0 or from 1; add the line "
      "'0 0 0' if they count from 0, or else the line '{2} {2} 0'",
      file.name, other.name, std::max(least_order(file), least_order(other))));
}

void check_square(const std::vector<NamedHeader>& files, std::int64_t order) {
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  for (const NamedHeader& file : files) {
    const MatrixHeader& header = *file.header;
    rows = std::max(rows, header.survey.highest_row + (1 - header.first_index));
    columns = std::max(columns, header.survey.highest_column + (1 - header.first_index));
  }
  if (const auto fault = shape_fault(rows, columns)) {
    throw InputError(fmt::format("{0}: {1}; if it is square, add the line '{2} {2} 0'",
                                 files.front().name, *fault,
                                 order - (1 - files.front().header->first_index)));
  }
}

void add_doubts(const NamedHeader& file, std::vector<std::string>& warnings) {
  const MatrixHeader::Survey& seen = file.header->survey;
  if (seen.may_start_with_size) {
    warnings.push_back(
        fmt::format("Line {} of {} is read as an entry. If it gives the size, the "
                    "file needs a Matrix Market banner.",
                    file.header->size_line, file.name));
  }
  if (seen.lowest_index > 1) {
    warnings.push_back(fmt::format("{} has no index below {}, and is taken to count from 1.",
                                   file.name, seen.lowest_index));
  }
}

}  // namespace

std::unique_ptr<MatrixReader> open_triplets(LineReader lines, TableLayout layout,
                                            const Capacity& capacity) {
  return std::make_unique<TripletReader>(std::move(lines), std::move(layout), capacity);
}

std::vector<std::string> settle_triplets(const std::vector<NamedHeader>& files) {
  std::int64_t order = 0;
  for (const NamedHeader& file : files) {
    order = std::max(order, least_order(file));
    if (!holds_triplets(file)) continue;
    file.header->first_index = has_index_zero(file) ? 0 : 1;
    for (const NamedHeader& other : files) {
      if (&other != &file) check_first_index(file, other);
    }
  }
  if (std::all_of(files.begin(), files.end(), holds_triplets)) check_square(files, order);

  std::vector<std::string> warnings;
  for (const NamedHeader& file : files) {
    if (!holds_triplets(file)) continue;
    add_doubts(file, warnings);
    if (least_order(file) < order) {
      warnings.push_back(
          fmt::format("The entries of {} end at order {}; it is filled with zeros "
                      "to the pencil's order, {}.",
                      file.name, least_order(file), order));
    }
    file.header->size = order;
  }
  return warnings;
}

}  // namespace rakes::io
