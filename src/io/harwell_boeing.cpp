#include "io/harwell_boeing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/fields.hpp"
#include "io/fortran_cards.hpp"

namespace rakes::io {
namespace {

using Field = MatrixHeader::Field;
using Symmetry = MatrixHeader::Symmetry;

constexpr std::size_t type_length = 3;

/// The file holds the pointers to the columns, then all row indices, then all values.
class HarwellBoeingReader final : public MatrixReader {
 public:
  HarwellBoeingReader(LineReader lines, const Capacity& capacity) : lines_(std::move(lines)) {
    header_.format = MatrixHeader::Format::harwell_boeing;
    read_type_and_size(read_title_and_line_counts());
    check_capacity(capacity);
    formats_ = parse_fortran_formats(header_card(), lines_);
    if (formats_.size() < 3 && header_.field != Field::pattern) {
      lines_.fail("the third format, that of the values, is missing or not one such as (4E20.12)");
    }
    if (has_right_hand_sides_) header_card();
    read_pointers();
    section_.emplace(lines_, formats_[1], header_.entries, "row index");
  }

  bool read(Entries& entries, std::int64_t limit) override {
    if (indices_read_ < header_.entries) {
      read_rows(entries, std::min(limit, header_.entries - indices_read_));
      return true;
    }
    read_values(entries, std::min(limit, header_.entries - values_read_));
    if (values_read_ < header_.entries) return true;
    skip_the_rest();
    return false;
  }

 private:
  std::string_view header_card() {
    std::string_view card;
    if (!next_card(lines_, card)) lines_.fail("the file ends within its Harwell-Boeing header");
    return card;
  }

  /// Returns the line of the type. The counts of lines are often wrong, and follow from the rest.
  std::string_view read_title_and_line_counts() {
    std::string counts(header_card());
    std::string_view card = header_card();
    const bool has_title = !is_harwell_boeing_type_line(card);
    if (has_title) counts = card;
    Fields fields(counts, lines_);
    for (int k = 0; k < 3; ++k) fields.integer("count of lines");
    if (!fields.empty()) fields.integer("count of lines");
    has_right_hand_sides_ = !fields.empty() && fields.integer("count of lines") > 0;
    return has_title ? header_card() : card;
  }

  void read_type_and_size(std::string_view card) {
    header_.size_line = lines_.line_number();
    Fields fields(card, lines_);
    const std::string_view word = fields.word("type");
    const std::string type = lower_case(word);
    const auto letter = [&](std::size_t place, std::string_view letters) {
      const auto found = type.size() == type_length ? letters.find(type[place]) : std::string::npos;
      if (found == std::string::npos) {
        lines_.fail(fmt::format("{} is not a Harwell-Boeing type such as RUA", quote(word)));
      }
      return found;
    };
    if (letter(2, "ae") == 1) {
      lines_.fail(fmt::format("the type {} is elemental; assemble the matrix first", quote(word)));
    }
    if (type[0] == 'q') lines_.fail("the type says that the values are in another file");
    constexpr std::array kinds{Field::real, Field::complex, Field::integer, Field::pattern};
    constexpr std::array symmetries{Symmetry::general, Symmetry::general, Symmetry::symmetric,
                                    Symmetry::hermitian, Symmetry::skew_symmetric};
    header_.field = kinds[letter(0, "rcip")];
    header_.symmetry = symmetries[letter(1, "urshz")];
    if (header_.field == Field::pattern && header_.symmetry == Symmetry::skew_symmetric) {
      lines_.fail("a pattern has no values, so it cannot be skew-symmetric");
    }
    header_.size = fields.count("number of rows");
    if (const auto fault = shape_fault(header_.size, fields.count("number of columns"))) {
      lines_.fail(*fault);
    }
    header_.entries = fields.count("number of entries");
  }

  void check_capacity(const Capacity& capacity) const {
    constexpr std::int64_t max_count = std::int64_t{1} << 60;  // so that sums cannot overflow
    // Each pointer and each index takes a byte at least.
    const std::int64_t rest =
        capacity.file_bytes ? *capacity.file_bytes - lines_.offset() : max_count;
    if (header_.size > rest || header_.entries > rest - header_.size) {
      lines_.fail(
          fmt::format("the header promises {} columns and {} entries, too many for the file",
                      header_.size, header_.entries));
    }
    if (const auto fault = capacity_fault(header_, capacity)) lines_.fail(*fault);
  }

  void read_pointers() {
    CardSection pointers(lines_, formats_[0], header_.size + 1, "column pointer");
    std::int64_t last = pointers.integer();
    if (last != 1) {
      lines_.fail(
          fmt::format("the first column pointer is {}, but the format counts from 1", last));
    }
    for (std::int64_t column = 0; column < header_.size; ++column) {
      const std::int64_t pointer = pointers.integer();
      if (pointer < last) {
        lines_.fail(fmt::format("the column pointers fall from {} to {}", last, pointer));
      }
      column_ends_.push_back(pointer - 1);
      last = pointer;
    }
    if (last - 1 != header_.entries) {
      lines_.fail(fmt::format("the column pointers span {} entries, but line {} promises {}",
                              last - 1, header_.size_line, header_.entries));
    }
  }

  void read_rows(Entries& entries, std::int64_t count) {
    for (; count > 0; --count, ++indices_read_) {
      const std::int64_t index = section_->integer();
      if (index < 1 || index > header_.size) {
        lines_.fail(fmt::format("the row index {} is outside 1 to {}", index, header_.size));
      }
      while (column_ends_[column_] == indices_read_) ++column_;
      const auto column = static_cast<std::int64_t>(column_);
      entries.rows.push_back(index - 1);
      entries.columns.push_back(column);
      if (header_.symmetry == Symmetry::general) continue;
      triangles_.note(index - 1, column, lines_.line_number());
      if (index - 1 == column) diagonal_.push_back(indices_read_);
    }
    triangles_.check(lines_.name());
  }

  void read_values(Entries& entries, std::int64_t count) {
    if (header_.field == Field::pattern) {
      entries.real.insert(entries.real.end(), static_cast<std::size_t>(count), 1);
      values_read_ += count;
      return;
    }
    if (values_read_ == 0) {
      const std::int64_t parts = header_.is_complex() ? 2 : 1;
      section_.emplace(lines_, formats_[2], parts * header_.entries, "value");
    }
    for (; count > 0; --count, ++values_read_) {
      const double real = section_->real();
      const double imag = header_.is_complex() ? section_->real() : 0;
      entries.real.push_back(real);
      if (header_.is_complex()) entries.imag.push_back(imag);
      if (diagonal_read_ < diagonal_.size() && diagonal_[diagonal_read_] == values_read_) {
        check_diagonal(header_.symmetry, {real, imag}, lines_);
        ++diagonal_read_;
      }
    }
  }

  /// Reads to the end, where gzip keeps its checksum.
  void skip_the_rest() {
    std::int64_t first_extra_line = 0;
    for (std::string_view card; next_card(lines_, card);) {
      if (is_harwell_boeing_type_line(card)) {
        lines_.fail("this is the header of a second matrix; put each in a file of its own");
      }
      if (first_extra_line == 0) first_extra_line = lines_.line_number();
    }
    if (first_extra_line != 0 && !has_right_hand_sides_) {
      fail_at(
          lines_.name(), first_extra_line,
          fmt::format("too many entries: line {} promises {}{}", header_.size_line, header_.entries,
                      header_.field == Field::pattern ? ", without values" : ""));
    }
  }

  LineReader lines_;
  std::vector<FortranFormat> formats_;
  bool has_right_hand_sides_ = false;
  std::optional<CardSection> section_;
  std::vector<std::int64_t> column_ends_;
  std::size_t column_ = 0;
  std::int64_t indices_read_ = 0;
  std::int64_t values_read_ = 0;
  TriangleLines triangles_;
  std::vector<std::int64_t> diagonal_;  ///< under a symmetry, the entries that lie on it
  std::size_t diagonal_read_ = 0;
};

}  // namespace

bool is_harwell_boeing_type_line(std::string_view line) {
  const std::string text = lower_case(trimmed(line));
  if (text.size() <= type_length || !is_blank(text[type_length])) return false;
  const auto sizes = text.begin() + type_length;
  return std::all_of(text.begin(), sizes, [](char c) { return c >= 'a' && c <= 'z'; }) &&
         std::all_of(sizes, text.end(),
                     [](char c) { return is_blank(c) || c == '-' || (c >= '0' && c <= '9'); });
}

std::unique_ptr<MatrixReader> open_harwell_boeing(LineReader lines, const Capacity& capacity) {
  return std::make_unique<HarwellBoeingReader>(std::move(lines), capacity);
}

}  // namespace rakes::io
