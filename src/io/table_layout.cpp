#include "io/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <rakes/error.hpp>

#include "io/array_taker.hpp"
#include "io/fields.hpp"
#include "io/market_header.hpp"

namespace rakes::io {
namespace {

using Cells = std::vector<Cell>;

constexpr std::size_t head_bytes = 3 * LineReader::max_line_bytes;  // the titles and two more
constexpr std::size_t head_lines = 1000;
constexpr std::size_t most_lines_of_text = 32;

void check_comment(std::string_view line, const LineReader& lines, bool has_entries) {
  line = trimmed(line);
  if (is_market_banner(line)) lines.fail("a Matrix Market banner must be the first line");
  // Octave's `save` puts the other variables, and matrices of other kinds, behind comments.
  if (starts_with(line, "# type:") && (has_entries || line.find("sparse") == npos)) {
    lines.fail(
        "a text file saved by Octave must hold one sparse matrix, and nothing else; use 'save "
        "-v7'");
  }
}

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  split_cells(line, separator, cells);
  return cells;
}

/// A tab stands for any blanks here.
char separator_of(std::string_view line) {
  if (cells_of(line, ';').size() > 1) return ';';
  const Cells cells = cells_of(line, ',');
  if (cells.size() == 1 && line.find(',') == npos) return ' ';
  const auto holds_two = [&](const Cell& cell) {
    if (cell.is_quoted) return false;
    if (cell.text.find('\t') != npos) return true;
    return &cell == cells.data() && cells_of(cell.text, ' ').size() > 1 &&
           (cell.text[0] == '"' || is_meant_as_number(cell.text)) &&
           (cells.size() > 1 || trimmed(line).back() != ',');
  };
  return std::any_of(cells.begin(), cells.end(), holds_two) ? ' ' : ',';
}

std::size_t count_numbers(const Cells& cells) {
  return static_cast<std::size_t>(std::count_if(
      cells.begin(), cells.end(), [](const Cell& cell) { return is_meant_as_number(cell.text); }));
}

/// The index that the cell may be, such as 12 or 1.2e+01.
std::optional<std::int64_t> index_in(const Cell& cell) {
  static const LineReader nowhere(std::make_unique<MemorySource>(""), "");
  try {
    return CellNumbers(true).index(cell, "", nowhere);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// Whether the cells count up from 0 or 1.
bool count_up(const Cells& cells) {
  std::int64_t next = !cells.empty() && index_in(cells[0]) == 1 ? 1 : 0;
  return !cells.empty() && std::all_of(cells.begin(), cells.end(),
                                       [&](const Cell& cell) { return index_in(cell) == next++; });
}

/// The same for titles, which may all have one word before the number, as V1 has.
bool are_numbered(Cells titles) {
  if (titles.empty()) return false;
  const std::string_view word =
      titles[0].text.substr(0, titles[0].text.find_first_of("0123456789"));
  for (Cell& title : titles) {
    if (!starts_with(title.text, word)) return false;
    title.text.remove_prefix(word.size());
  }
  return count_up(titles);
}

enum class Role { row, column, imaginary, label, other };

Role role_of(std::string_view title) {
  std::string word = lower_case(title);
  word.erase(std::remove_if(word.begin(), word.end(),
                            [](char c) { return c == '_' || c == '.' || c == ' '; }),
             word.end());
  if (word.empty() || word == "index" || word == "id" || starts_with(word, "unnamed:") ||
      starts_with(word, "rowname")) {
    return Role::label;
  }
  if (word == "i" || word == "ii" || starts_with(word, "row")) return Role::row;
  if (word == "j" || word == "jj" || starts_with(word, "col")) return Role::column;
  const bool is_imaginary = word == "im" || starts_with(word, "im(") || word.find("imag") != npos ||
                            word == "impart" || starts_with(lower_case(title), "im_");
  return is_imaginary ? Role::imaginary : Role::other;
}

std::vector<std::size_t> cells_with(Role role, const Cells& titles) {
  std::vector<std::size_t> places;
  for (std::size_t k = 0; k < titles.size(); ++k) {
    if (role_of(titles[k].text) == role) places.push_back(k);
  }
  return places;
}

bool names_triplets(const Cells& titles) {
  return count_numbers(titles) == 0 && cells_with(Role::row, titles).size() == 1 &&
         cells_with(Role::column, titles).size() == 1;
}

struct Line {
  std::int64_t number = 0;
  std::string text;
};

class Survey {
 public:
  Survey(Lookahead& text, const std::string& name) : name_(name) {
    read_head(text);
    find_titles();
    split();
  }

  TableLayout layout(const std::string& value_title) {
    layout_.first_line = lines_[first_].number;
    layout_.has_titles = !titles_.empty();
    if (layout_.has_titles) align_titles();
    layout_.cells = layout_.has_titles ? titles_.size() : rows_[0].size();
    if (names_triplets(titles_)) {
      place_by_titles(value_title);
    } else if (value_title.empty()) {
      place_by_position();
    } else {
      fail(first_, fmt::format("no titles name the row, the column and {}", quote(value_title)));
    }
    for (const Cells& cells : rows_) {
      for (std::size_t k = layout_.first_cell; k < cells.size(); ++k) {
        if (layout_.is_dense || k == layout_.value || k == layout_.imaginary) {
          layout_.numbers.preview(cells[k]);
        }
      }
    }
    return layout_;
  }

 private:
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const {
    fail_at(name_, lines_[line].number, cause);
  }

  void read_head(Lookahead& text) {
    const std::string_view head = text.glance(head_bytes);
    const bool is_cut = head.size() == head_bytes;
    LineReader lines(std::make_unique<MemorySource>(std::string(head)), name_);
    bool has_numbers = false;
    for (std::string_view line; lines_.size() < head_lines && lines.next(line);) {
      if (is_cut && !lines.line_was_ended()) break;
      const std::string_view bare = trimmed(line);
      if (holds_no_cells(line)) {
        if (!has_numbers) check_comment(line, lines, false);
        if (lines_.empty() && bare.size() > 1) comment_ = trimmed(bare.substr(1));
      } else if (lines_.empty() && bare.size() <= 5 && starts_with(lower_case(bare), "sep=")) {
        given_separator_ = bare.size() == 5 ? bare[4] : ' ';
      } else {
        lines_.push_back({lines.line_number(), std::string(line)});
        has_numbers = has_numbers || is_meant_as_number(bare);
      }
    }
    if (lines_.size() < head_lines) {
      try {
        text.peek(head_bytes);
      } catch (const InputError& error) {
        lines.fail(error.what());
      }
    }
    if (lines_.empty()) lines.fail("the file holds no entries");
  }

  char separator_at(std::size_t line) const {
    return given_separator_.value_or(separator_of(lines_[line].text));
  }
  Cells cells_at(std::size_t line) const { return cells_of(lines_[line].text, separator_at(line)); }

  bool is_text(std::size_t line) const {
    const Cells cells = cells_at(line);
    const std::size_t numbers = count_numbers(cells);
    return numbers == 0 || (!is_meant_as_number(cells[0].text) && 2 * numbers < cells.size());
  }

  /// pandas numbers the columns, and leaves the cell above the labels empty.
  bool numbers_the_columns(std::size_t line) const {
    if (line + 1 == lines_.size()) return false;
    Cells cells = cells_at(line);
    const Cells below = cells_at(line + 1);
    const auto is_filled = [](const Cell& cell) { return !cell.text.empty(); };
    const auto margin = std::find_if(below.begin(), below.end(), is_filled) - below.begin();
    cells.erase(cells.begin(), std::find_if(cells.begin(), cells.end(), is_filled));
    if (cells.size() + static_cast<std::size_t>(margin) + 1 != below.size()) return false;
    if (count_up(cells)) return true;
    // Other numbers, such as coordinates, must label the lines too.
    for (std::size_t k = 0; k < cells.size() && line + 1 + k < lines_.size(); ++k) {
      const Cells row = cells_at(line + 1 + k);
      if (row.size() != below.size() || row[static_cast<std::size_t>(margin)].text != cells[k].text)
        return false;
      if (k + 1 == cells.size()) return line + 2 + k == lines_.size() && k > 0;
    }
    return false;
  }

  void find_titles() {
    const std::size_t most = std::min(lines_.size(), most_lines_of_text);
    for (std::size_t line = 0; line < most && count_numbers(cells_at(line)) < 2; ++line) {
      if (!names_triplets(cells_at(line)) && !names_triplets(cells_of(lines_[line].text, '\t')))
        continue;
      // Units may follow.
      for (first_ = line + 1; first_ < lines_.size() && count_numbers(cells_at(first_)) == 0;)
        ++first_;
      if (first_ == lines_.size()) fail(first_ - 1, "the file holds no entries");
      title_line_ = line;
      return;
    }
    while (first_ < most && is_text(first_)) ++first_;
    if (first_ == most) {
      fail(0, fmt::format("expected Matrix Market, Harwell-Boeing, PETSc, FreeFEM, MATLAB, NumPy "
                          "or a table of numbers, found {}",
                          quote(trimmed(lines_[0].text))));
    }
    if (numbers_the_columns(first_)) ++first_;
    if (first_ > 0) title_line_ = first_ - 1;
  }

  void split() {
    const std::string_view first = lines_[first_].text;
    char& separator = layout_.separator;
    separator = separator_at(first_);
    const bool has_tabs = separator == ' ' && trimmed(first).find('\t') != npos &&
                          cells_of(first, '\t').size() >= cells_of(first, ' ').size();
    layout_.numbers = CellNumbers(has_tabs || (separator != ' ' && separator != ','));
    // Under titles a tab parts cells that may be empty, or hold blanks.
    if (separator == ' ' && title_line_ && trimmed(lines_[*title_line_].text).find('\t') != npos &&
        trimmed(first).find('\t') != npos && trimmed(first).find("\t\t") == npos) {
      separator = '\t';
      layout_.numbers = CellNumbers(true);
    }
    for (std::size_t line = first_; line < lines_.size(); ++line) {
      rows_.push_back(cells_of(lines_[line].text, separator));
    }
    const std::size_t width = rows_[0].size();
    if (title_line_) {
      titles_ = cells_of(lines_[*title_line_].text, separator);
      // Any other line is a heading.
      const bool fits = titles_.size() == width || (titles_.size() + 1 == width && width > 2);
      if (!fits && !names_triplets(titles_)) titles_.clear();
      if (titles_.empty() && names_triplets(cells_at(*title_line_)))
        titles_ = cells_at(*title_line_);
    } else if (Cells titles = cells_of(comment_, separator); names_triplets(titles)) {
      // numpy.savetxt writes its header as a comment.
      const std::size_t parts = 1 + cells_with(Role::imaginary, titles).size();
      if (titles.size() == width && width == 2 + parts) titles_ = std::move(titles);
    }
  }

  Cells column_of(std::size_t place) const {
    Cells cells;
    for (const Cells& row : rows_) cells.push_back(place < row.size() ? row[place] : Cell{});
    return cells;
  }

  bool ends_with_empty_title() const {
    const std::string_view line = lines_[title_line_.value_or(first_)].text;
    // A workbook leaves empty cells out.
    return line[line.find_last_not_of("\" ")] == layout_.separator || rows_[0].back().is_quoted;
  }

  /// R gives the labels of the lines no title.
  void align_titles() {
    const Cells& first = rows_[0];
    if (first.size() <= titles_.size()) return;
    // Labels that are bare numbers must not be the indices of a diagonal matrix.
    const bool are_labels =
        (first[0].is_quoted && !first[1].is_quoted) || !is_meant_as_number(first[0].text) ||
        (layout_.separator != ',' && count_up(column_of(0)) && !count_up(column_of(1)));
    const bool has_one_more = first.size() == titles_.size() + 1;
    if (has_one_more && names_triplets(titles_) && ends_with_empty_title() && rows_.size() > 2 &&
        count_up(column_of(titles_.size()))) {
      titles_.emplace_back();
    } else if (has_one_more && are_labels) {
      titles_.insert(titles_.begin(), Cell{});
    } else if (names_triplets(titles_) || count_numbers(titles_) > 0) {
      fail(first_, fmt::format("the line holds {} items, but the title row {}", first.size(),
                               titles_.size()));
    } else {
      titles_.clear();
      layout_.has_titles = false;
    }
  }

  void place_by_titles(const std::string& value_title) {
    const std::size_t line = title_line_.value_or(first_);
    layout_.names_columns = title_line_.has_value();
    layout_.row = cells_with(Role::row, titles_)[0];
    layout_.column = cells_with(Role::column, titles_)[0];
    const auto imaginary = cells_with(Role::imaginary, titles_);
    if (imaginary.size() > 1) fail(line, "more than one title names an imaginary part");
    if (!imaginary.empty()) layout_.imaginary = imaginary[0];

    std::vector<std::size_t> places = cells_with(Role::other, titles_);
    const auto is_unwanted = [&](std::size_t k) {
      if (!value_title.empty()) return titles_[k].text != value_title;
      // Remarks are text. Values that are all faulty must not give way to other numbers.
      const bool is_value = starts_with(lower_case(titles_[k].text), "val");
      return places.size() > 1 && !is_value && count_numbers(column_of(k)) == 0;
    };
    std::vector<std::string> names;
    for (const std::size_t k : places) {
      if (is_unwanted(k)) continue;
      names.emplace_back(titles_[k].text);
      layout_.value = k;
    }
    if (names.empty()) {
      fail(line, value_title.empty() ? "no column holds the values"
                                     : fmt::format("no column is called {}", quote(value_title)));
    }
    if (names.size() > 1) {
      fail(line, fmt::format("more than one column may hold the values: {}; choose one as "
                             "FILE:NAME, or call an imaginary part 'imag'",
                             listing(names)));
    }
  }

  /// The first cell that is neither a margin nor a label.
  std::size_t first_number() const {
    std::size_t place = 0;
    while (place + 1 < rows_[0].size() && count_numbers(column_of(place)) == 0) ++place;
    if (place < titles_.size() && role_of(titles_[place].text) == Role::label) return place + 1;
    const bool is_quoted_label =
        place + 1 < rows_[0].size() && rows_[0][place].is_quoted &&
        std::none_of(rows_[0].begin() + static_cast<std::ptrdiff_t>(place) + 1, rows_[0].end(),
                     [](const Cell& cell) { return cell.is_quoted; });
    return is_quoted_label && count_up(column_of(place)) ? place + 1 : place;
  }

  void place_by_position() {
    const std::size_t start = layout_.first_cell = first_number();
    const std::size_t width = layout_.cells - start;
    const auto tail = [&](const Cells& cells) {
      return Cells(cells.begin() + static_cast<std::ptrdiff_t>(std::min(start, cells.size())),
                   cells.end());
    };
    layout_.is_dense = width != 3 && width != 4;
    if (layout_.is_dense) return;

    const bool may_be_titles = !layout_.has_titles && count_up(tail(rows_[0]));
    const bool is_square = rows_.size() == width;
    const bool may_be_dense =
        std::all_of(rows_.begin(), rows_.end(),
                    [&](const Cells& row) { return row.size() == layout_.cells; }) &&
        (is_square || (rows_.size() == width + 1 && may_be_titles) ||
         (rows_.size() == width - 1 && count_up(column_of(start))));
    if (may_be_dense) {
      const bool has_indices = std::all_of(rows_.begin(), rows_.end(), [&](const Cells& row) {
        return index_in(row[start]) && index_in(row[start + 1]);
      });
      layout_.is_dense = !has_indices || (layout_.has_titles && is_square);
      layout_.is_doubtful = has_indices && is_square;
      if (layout_.is_dense) return;
    }
    if (layout_.has_titles && !are_numbered(tail(titles_))) {
      fail(title_line_.value_or(first_),
           "the titles do not say which column is which; call them row, col and value");
    }
    if (may_be_titles && rows_[0][start].text == "0" && rows_[0][start + 2].text == "2" &&
        layout_.separator != ' ') {
      fail(first_,
           "this line may be an entry, or pandas' numbers of the columns; put the titles row, col "
           "and value above it or in its place");
    }
    const bool has_gap =
        std::any_of(rows_[0].begin() + static_cast<std::ptrdiff_t>(start), rows_[0].end(),
                    [](const Cell& cell) { return cell.text.empty(); });
    if (width == 4 && layout_.separator == ',' && !layout_.has_titles && !has_gap &&
        !rows_[0].back().is_quoted) {
      fail(first_,
           "the last comma may start an imaginary part or be a decimal comma, or the first number "
           "may be a label; add titles such as row,col,re,im");
    }
    layout_.row = start;
    layout_.column = start + 1;
    layout_.value = start + 2;
    if (width == 4) layout_.imaginary = start + 3;
  }

  const std::string& name_;
  std::vector<Line> lines_;  ///< those with cells
  std::string comment_;      ///< the last one above them
  std::optional<char> given_separator_;
  std::optional<std::size_t> title_line_;
  std::size_t first_ = 0;  ///< the first of the lines with numbers
  Cells titles_;
  std::vector<Cells> rows_;
  TableLayout layout_;
};

}  // namespace

TableLayout survey_table(Lookahead& text, const std::string& name, const std::string& value_title) {
  return Survey(text, name).layout(value_title);
}

bool TableLines::next() {
  for (std::string_view line; lines_.next(line);) {
    if (lines_.line_number() < first_line_) continue;
    if (holds_no_cells(line)) {
      check_comment(line, lines_, true);
      continue;
    }
    split_cells(line, separator_, cells_);
    return true;
  }
  return false;
}

}  // namespace rakes::io
