#include "io/column_reader.hpp"

#include <fmt/core.h>

#include "io/decoding.hpp"
#include "io/fields.hpp"
#include "io/market_header.hpp"

namespace rakes::io {
namespace {

class MarketColumns final : public ColumnReader {
 public:
  MarketColumns(LineReader lines, std::int64_t order) : lines_(std::move(lines)), order_(order) {
    const MatrixHeader banner = read_market_banner(lines_);
    if (banner.layout != MatrixHeader::Layout::array ||
        banner.symmetry != MatrixHeader::Symmetry::general) {
      lines_.fail("vectors must be the columns of a Matrix Market 'array' that is 'general'");
    }
    is_complex_ = banner.is_complex();
    auto fields = next_fields();
    if (!fields) lines_.fail("the file ends before the line that gives the size");
    const std::int64_t rows = fields->count("number of rows");
    columns_ = fields->count("number of columns");
    expect_end(*fields);
    if (rows != order_) {
      lines_.fail(
          fmt::format("the vectors have {} rows, but the pencil has order {}", rows, order_));
    }
  }

  std::optional<Column> next() override {
    if (done_ == columns_) {
      if (next_fields()) lines_.fail(fmt::format("too many entries for {} column(s)", columns_));
      return std::nullopt;
    }
    ++done_;
    Column column(static_cast<std::size_t>(order_));
    for (std::complex<double>& value : column) {
      auto fields = next_fields();
      if (!fields) {
        lines_.fail(
            fmt::format("too few entries: the file ends in column {} of {}", done_, columns_));
      }
      value.real(fields->real("value"));
      if (is_complex_) value.imag(fields->real("imaginary part"));
      expect_end(*fields);
    }
    return column;
  }

 private:
  std::optional<Fields> next_fields() {
    for (std::string_view line; lines_.next(line);) {
      if (Fields fields(line, lines_); !fields.empty()) return fields;
    }
    return std::nullopt;
  }

  void expect_end(Fields& fields) const {
    if (fields.empty()) return;
    lines_.fail(fmt::format("unexpected {}; is the banner right?", quote(fields.word("rest"))));
  }

  LineReader lines_;
  std::int64_t order_;
  std::int64_t columns_ = 0;
  std::int64_t done_ = 0;
  bool is_complex_ = false;
};

}  // namespace

std::unique_ptr<ColumnReader> open_columns(const std::string& path, std::int64_t order) {
  DecodedText text = decode_text(unpack(std::make_unique<FileSource>(path), path).bytes);
  return std::make_unique<MarketColumns>(LineReader(std::move(text.source), path), order);
}

}  // namespace rakes::io
