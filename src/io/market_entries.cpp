#include "io/market_entries.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace rakes::io {
namespace {

using Layout = MarketHeader::Layout;
using Field = MarketHeader::Field;
using Symmetry = MarketHeader::Symmetry;

/// An array lists its columns in turn, and under a symmetry only their lower parts.
std::int64_t first_stored_row(Symmetry symmetry, std::int64_t column) {
  if (symmetry == Symmetry::general) return 0;
  return symmetry == Symmetry::skew_symmetric ? column + 1 : column;
}

}  // namespace

MarketEntryReader::MarketEntryReader(const MarketHeader& header, LineReader& lines,
                                     std::int64_t entries_before)
    : header_(header), lines_(lines), row_(first_stored_row(header.symmetry, 0)) {
  tally_.entries = entries_before;
  if (header_.layout == Layout::array) advance_in_array(entries_before);
}

bool MarketEntryReader::read(Entries& entries, std::int64_t limit) {
  std::string_view line;
  while (limit > 0 && lines_.next(line)) {
    Fields fields(line, lines_);
    if (fields.empty()) continue;
    if (tally_.entries >= header_.entries) {
      lines_.fail(
          fmt::format("too many entries: line {} promises {}", header_.size_line, header_.entries));
    }
    read_entry(fields, entries);
    ++tally_.entries;
    --limit;
  }
  tally_.last_line = lines_.line_number();
  return limit == 0;
}

std::int64_t MarketEntryReader::read_index(Fields& fields, std::string_view what) const {
  const std::int64_t index = fields.integer(what);
  if (index == 0) lines_.fail(fmt::format("the {} is 0, but Matrix Market counts from 1", what));
  if (index < 0 || index > header_.size) {
    lines_.fail(fmt::format("the {} {} is outside 1 to {}", what, index, header_.size));
  }
  return index - 1;
}

std::complex<double> MarketEntryReader::read_value(Fields& fields) const {
  if (header_.field == Field::pattern) return 1;
  const double real = fields.real("value");
  if (header_.field == Field::integer && real != std::trunc(real)) {
    lines_.fail(fmt::format("the value {} is not whole, but the banner says 'integer'", real));
  }
  return {real, header_.is_complex() ? fields.real("imaginary part") : 0};
}

void MarketEntryReader::read_entry(Fields& fields, Entries& entries) {
  const bool is_array = header_.layout == Layout::array;
  if (!is_array) {
    row_ = read_index(fields, "row index");
    column_ = read_index(fields, "column index");
  }
  const auto value = read_value(fields);
  if (!fields.empty()) {
    lines_.fail(fmt::format("unexpected {} after the entry; is the banner right?",
                            quote(fields.word("rest"))));
  }
  if (!is_array || value != 0.0) {
    append(entries, row_, column_, value);
    if (header_.symmetry != Symmetry::general) append_mirror_image(entries, value);
  }
  if (is_array) advance_in_array(1);
}

void MarketEntryReader::append(Entries& entries, std::int64_t row, std::int64_t column,
                               std::complex<double> value) const {
  entries.rows.push_back(row);
  entries.columns.push_back(column);
  entries.real.push_back(value.real());
  if (header_.is_complex()) entries.imag.push_back(value.imag());
}

void MarketEntryReader::append_mirror_image(Entries& entries, std::complex<double> value) {
  const bool is_skew = header_.symmetry == Symmetry::skew_symmetric;
  auto image = is_skew ? -value : value;
  if (header_.symmetry == Symmetry::hermitian) image = std::conj(value);

  if (row_ != column_) {
    auto& first_line = row_ > column_ ? tally_.first_line_below : tally_.first_line_above;
    first_line = std::min(first_line, lines_.line_number());
    append(entries, column_, row_, image);
  } else if (image != value) {
    lines_.fail(is_skew ? "the diagonal of a skew-symmetric matrix must be zero"
                        : "the diagonal of a Hermitian matrix must be real");
  }
}

void MarketEntryReader::advance_in_array(std::int64_t steps) {
  row_ += steps;
  while (row_ >= header_.size && column_ < header_.size) {
    ++column_;
    row_ += first_stored_row(header_.symmetry, column_) - header_.size;
  }
}

void check_market_tally(const MarketHeader& header, const MarketTally& tally,
                        const std::string& name) {
  if (tally.entries < header.entries) {
    fail_at(name, tally.last_line,
            fmt::format("too few entries: the file ends after {}, but line {} promises {}",
                        tally.entries, header.size_line, header.entries));
  }
  const auto [first, second] = std::minmax(tally.first_line_below, tally.first_line_above);
  if (second != MarketTally::no_line) {
    fail_at(name, second,
            fmt::format("both triangles hold entries (here and on line {}), but the banner's "
                        "symmetry implies one from the other; keep one, or write 'general'",
                        first));
  }
}

}  // namespace rakes::io
