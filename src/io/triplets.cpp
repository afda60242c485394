#include "io/triplets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <rakes/error.hpp>
#include <sstream>

#include "io/fields.hpp"
#include "io/market_header.hpp"

namespace rakes::io {
namespace {

constexpr auto npos = std::string_view::npos;

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

/// The number of columns, if the line is a table's title row that names those of triplets in turn.
std::optional<int> titled_columns(std::string_view line) {
  std::string text = lower_case(line);
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == ',' || c == ';' || c == '"'; }, ' ');
  std::istringstream words(text);
  const std::vector<std::string> titles(std::istream_iterator<std::string>(words), {});
  const bool fits = (titles.size() == 3 || (titles.size() == 4 && starts_with(titles[3], "im"))) &&
                    (titles[0] == "i" || starts_with(titles[0], "row")) &&
                    (titles[1] == "j" || starts_with(titles[1], "col"));
  return fits ? std::optional(static_cast<int>(titles.size())) : std::nullopt;
}

/// Up to a # that starts a word. Neither 1.#INF nor a spreadsheet's #DIV/0! holds a comment.
std::string_view before_comment(std::string_view line) {
  const std::size_t mark = line.find('#');
  if (mark == npos || (mark > 0 && !is_blank(line[mark - 1]))) return line;
  const std::string_view word = line.substr(mark, line.find_first_of(" \t,;", mark) - mark);
  const bool is_error =
      word == "#N/A" || (lower_case(word) != word && word.back() == '!') || word == "#NAME?";
  return is_error ? line : line.substr(0, mark);
}

class TripletReader final : public MatrixReader {
 public:
  TripletReader(LineReader lines, Capacity capacity)
      : lines_(std::move(lines)), capacity_(std::move(capacity)) {
    header_.format = MatrixHeader::Format::triplets;
    const bool has_line = next_line();
    const auto titles = has_line ? titled_columns(line_) : std::nullopt;
    if (!has_line || (titles && !next_line())) lines_.fail("the file holds no entries");
    if (!titles) check_recognised();
    learn_from_first_line(titles);
  }

  bool read(Entries& entries, std::int64_t limit) override {
    for (; limit > 0; --limit) {
      read_entry(entries);
      if (!next_line()) {
        check_first_line();
        return false;
      }
    }
    return true;
  }

 private:
  bool next_line() {
    while (lines_.next(line_)) {
      line_ = trimmed(line_);
      // A spreadsheet writes an empty row as its separators.
      if (line_.find_first_not_of(",;") == npos) continue;
      if (line_.front() != '%' && !before_comment(line_).empty()) return true;
      if (is_market_banner(line_)) lines_.fail("a Matrix Market banner must be the first line");
      // Octave's `save` puts the other variables, and matrices of other kinds, behind comments.
      if (starts_with(line_, "# type:") && (header_.entries > 0 || line_.find("sparse") == npos)) {
        lines_.fail("a file saved by Octave must hold one sparse matrix, and nothing else");
      }
    }
    return false;
  }

  void check_recognised() const {
    const std::string_view first = line_.substr(0, line_.find_first_of(" \t,;"));
    if (first.find_first_of("0123456789") != npos &&
        first.find_first_not_of("0123456789+-.eEdD\"") == npos)
      return;
    lines_.fail(
        fmt::format("expected Matrix Market, Harwell-Boeing, PETSc binary or lines of "
                    "'row column value', found {}",
                    quote(line_)));
  }

  void learn_from_first_line(std::optional<int> titles) {
    header_.size_line = lines_.line_number();
    const std::string_view rest =
        trimmed(line_.substr(std::min(line_.find_first_of(" \t,;"), line_.size())));
    if (starts_with(rest, ",") || starts_with(rest, ";")) separator_ = rest.front();
    int count = 0;
    for (Fields fields = split_line(); !fields.empty(); ++count) fields.word("number");
    if (count != 3 && count != 4) {
      lines_.fail(
          fmt::format("expected 'row column value' or 'row column real imaginary', but "
                      "the line holds {} item(s); a vector or a dense table is not read",
                      count));
    }
    if (titles && count != *titles) {
      lines_.fail(fmt::format("the line holds {} items, but the title row {}", count, *titles));
    }
    if (count == 4 && separator_ == ',' && !titles) {
      lines_.fail(
          "the last comma may start an imaginary part or be a decimal comma; use a "
          "decimal point, and blanks between numbers");
    }
    if (count == 4) header_.field = MatrixHeader::Field::complex;
  }

  Fields split_line() {
    const std::string_view text = before_comment(line_);
    if (const auto sign = text.find('%'); sign != npos && sign > 0 && !is_blank(text[sign - 1])) {
      lines_.fail("a number ends in a percent sign; write it as a plain number");
    }
    if (separator_ == ' ') return {text, lines_};
    spaced_.assign(text);
    // An empty cell would move its neighbours into the wrong places.
    for (std::size_t start = 0, end = 0; (end = spaced_.find(separator_, start)) != npos;
         start = end + 1) {
      const std::string_view cell = trimmed(text.substr(start, end - start));
      if (cell.find_first_not_of('"') == npos) lines_.fail("a cell is empty");
      spaced_[end] = ' ';
    }
    std::replace(spaced_.begin(), spaced_.end(), '"', ' ');
    return {spaced_, lines_};
  }

  void read_entry(Entries& entries) {
    Fields fields = split_line();
    const std::int64_t row = fields.count("row index");
    const std::int64_t column = fields.count("column index");
    const double real = fields.real("value");
    if (header_.is_complex()) entries.imag.push_back(fields.real("imaginary part"));
    if (!fields.empty()) {
      lines_.fail(fmt::format("unexpected {} after the entry; line {} has fewer numbers",
                              quote(fields.word("rest")), header_.size_line));
    }
    entries.rows.push_back(row);
    entries.columns.push_back(column);
    entries.real.push_back(real);
    if (header_.entries++ == 0) first_ = {row, column, real};
    survey(row, column);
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
                               first_.row == seen.highest_row &&
                               first_.column == seen.highest_column && first_.value >= 1 &&
                               first_.value == std::trunc(first_.value);
    if (seen.may_start_with_size && first_.value == static_cast<double>(header_.entries - 1)) {
      fail_at(lines_.name(), header_.size_line,
              "this line may be an entry or the size; if it is the size, put the banner "
              "'%%MatrixMarket matrix coordinate real general' first, and if not, move it down");
    }
  }

  LineReader lines_;
  Capacity capacity_;
  std::string_view line_;  ///< the next entry
  char separator_ = ' ';
  std::string spaced_;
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

std::unique_ptr<MatrixReader> open_triplets(LineReader lines, const Capacity& capacity) {
  return std::make_unique<TripletReader>(std::move(lines), capacity);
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
