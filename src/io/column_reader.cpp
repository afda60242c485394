#include "io/column_reader.hpp"

#include <fmt/format.h>

#include "io/array_file.hpp"
#include "io/array_headers.hpp"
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

/// An array from MATLAB or NumPy, which may come row by row.
class HeldColumns final : public ColumnReader, public ArrayTaker {
 public:
  HeldColumns(std::int64_t order, double memory_bytes) : ArrayTaker(memory_bytes), order_(order) {}

  bool suits(const ArrayInfo& array) const override {
    return array.rows == order_ && array.name != eigenvalue_variable;
  }
  std::string wanted() const override { return fmt::format("array of {} rows", order_); }

  std::optional<Column> next() override {
    if (done_ == count_) return std::nullopt;
    return std::move(column(done_++));
  }

 private:
  void prepare(const ArrayInfo& array) override {
    if (array.rows != order_) {
      throw InputError(
          fmt::format("the vectors have {} rows, but the pencil has order {}", array.rows, order_));
    }
    const double bytes = static_cast<double>(order_) * sizeof(Column::value_type) + sizeof(Column);
    check_room(fmt::format("an array of {} vectors", array.columns),
               bytes * static_cast<double>(array.columns), memory_bytes());
    count_ = array.columns;
  }

  void store(std::int64_t row, std::int64_t index, std::complex<double> value) override {
    column(index)[static_cast<std::size_t>(row)] += value;
  }

  Column& column(std::int64_t index) {
    const auto place = static_cast<std::size_t>(index);
    if (place >= columns_.size()) columns_.resize(place + 1);
    columns_[place].resize(static_cast<std::size_t>(order_));
    return columns_[place];
  }

  std::int64_t order_;
  std::int64_t count_ = 0;
  std::int64_t done_ = 0;
  std::vector<Column> columns_;
};

}  // namespace

std::unique_ptr<ColumnReader> open_columns(const std::string& path, std::int64_t order,
                                           double memory_bytes) {
  const VariablePath place(path);
  auto source = std::make_unique<FileSource>(place.file);
  ArrayFile file{nullptr, source->size(), source->path(), place.variable};
  Unpacked content = unpack(std::move(source), path);
  if (array_format(*content.bytes)) {
    if (content.is_gzipped) file = {nullptr, std::nullopt, std::nullopt, place.variable};
    file.bytes = std::move(content.bytes);
    auto columns = std::make_unique<HeldColumns>(order, memory_bytes);
    blame_file(path, [&] { read_array(std::move(file), *columns); });
    return columns;
  }
  if (!place.variable.empty()) {
    throw InputError(fmt::format("{}: the file holds one array; give no name", path));
  }
  DecodedText text = decode_text(std::move(content.bytes));
  return std::make_unique<MarketColumns>(LineReader(std::move(text.source), path), order);
}

}  // namespace rakes::io
