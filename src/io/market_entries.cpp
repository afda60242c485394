#include "io/market_entries.hpp"

#include <fmt/format.h>

#include <cmath>

namespace rakes::io {
namespace {

using Layout = MatrixHeader::Layout;
using Field = MatrixHeader::Field;
using Symmetry = MatrixHeader::Symmetry;

/// An array lists its columns in turn, and under a symmetry only their lower parts.
std::int64_t first_stored_row(Symmetry symmetry, std::int64_t column) {
  if (symmetry == Symmetry::general) return 0;
  return symmetry == Symmetry::skew_symmetric ? column + 1 : column;
}

class WholeMarketReader final : public MatrixReader {
 public:
  WholeMarketReader(const MatrixHeader& header, LineReader lines)
      : lines_(std::move(lines)), reader_(header, lines_) {
    header_ = header;
  }

  bool read(Entries& entries, std::int64_t limit) override {
    if (reader_.read(entries, limit)) return true;
    check_market_tally(header_, reader_.tally(), lines_.name());
    return false;
  }

 private:
  LineReader lines_;
  MarketEntryReader reader_;
};

}  // namespace

MarketEntryReader::MarketEntryReader(const MatrixHeader& header, LineReader& lines,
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

std::int64_t MarketEntryReader::read_index(Fields& fields, std::string_view what,
                                           std::int64_t last) const {
  const std::int64_t index = fields.integer(what);
  if (index == 0) lines_.fail(fmt::format("the {} is 0, but Matrix Market counts from 1", what));
  if (index < 0 || index > last) {
    lines_.fail(fmt::format("the {} {} is outside 1 to {}", what, index, last));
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
    row_ = read_index(fields, "row index", header_.size);
    column_ = read_index(fields, "column index", header_.columns());
  }
  const auto value = read_value(fields);
  if (!fields.empty()) {
    lines_.fail(fmt::format("unexpected {} after the entry; is the banner right?",
                            quote(fields.word("rest"))));
  }
  if (!is_array || value != 0.0) {
    entries.rows.push_back(row_);
    entries.columns.push_back(column_);
    entries.real.push_back(value.real());
    if (header_.is_complex()) entries.imag.push_back(value.imag());
  }
  if (header_.symmetry != Symmetry::general) {
    tally_.triangles.note(row_, column_, lines_.line_number());
    if (row_ == column_) check_diagonal(header_.symmetry, value, lines_);
  }
  if (is_array) advance_in_array(1);
}

void MarketEntryReader::advance_in_array(std::int64_t steps) {
  row_ += steps;
  while (row_ >= header_.size && column_ < header_.columns()) {
    ++column_;
    row_ += first_stored_row(header_.symmetry, column_) - header_.size;
  }
}

void check_market_tally(const MatrixHeader& header, const MarketTally& tally,
                        const std::string& name) {
  if (tally.entries < header.entries) {
    fail_at(name, tally.last_line,
            fmt::format("too few entries: the file ends after {}, but line {} promises {}",
                        tally.entries, header.size_line, header.entries));
  }
  tally.triangles.check(name);
}

std::unique_ptr<MatrixReader> open_market_entries(const MatrixHeader& header, LineReader lines) {
  return std::make_unique<WholeMarketReader>(header, std::move(lines));
}

}  // namespace rakes::io
