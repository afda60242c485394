#include "io/market_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <string>
#include <utility>

#include "io/fields.hpp"

namespace rakes::io {
namespace {

using Layout = MatrixHeader::Layout;
using Field = MatrixHeader::Field;
using Symmetry = MatrixHeader::Symmetry;

constexpr std::string_view banner_mark = "matrixmarket";

std::string_view without_percent_signs(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" \t%"), line.size()));
}

template <class Value>
Value keyword(Fields& fields, const LineReader& lines, std::string_view what,
              std::initializer_list<std::pair<std::string_view, Value>> choices) {
  const auto word = fields.word(fmt::format("banner's {}", what));
  std::string names;
  for (const auto& [name, value] : choices) {
    if (lower_case(word) == name) return value;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", name);
  }
  lines.fail(fmt::format("the banner's {} {} is none of: {}", what, quote(word), names));
}

/// The first line that is not blank, from the word after "%%MatrixMarket".
std::string find_banner(LineReader& lines) {
  std::string_view line;
  do {
    if (!lines.next(line)) lines.fail("the file is empty");
  } while (trimmed(line).empty());

  if (!is_market_banner(line)) {
    lines.fail(fmt::format("expected a banner such as '{}', found {}",
                           "%%MatrixMarket matrix coordinate real general", quote(line)));
  }
  std::string words(without_percent_signs(line).substr(banner_mark.size()));
  // A banner that was copied from a web page may have no-break spaces.
  for (std::size_t at = 0; (at = words.find("\xC2\xA0", at)) != std::string::npos;)
    words.replace(at, 2, " ");
  return words;
}

std::int64_t array_entries(const MatrixHeader& header, const LineReader& lines) {
  const std::int64_t n = header.size;
  if (const std::int64_t order = std::max(n, header.width); order > max_dense_order) {
    lines.fail(fmt::format("no file can hold a dense array of order {}", order));
  }
  if (header.symmetry == Symmetry::general) return n * header.columns();
  return header.symmetry == Symmetry::skew_symmetric ? n * (n - 1) / 2 : n * (n + 1) / 2;
}

void read_sizes(LineReader& lines, MatrixHeader& header, const Capacity& capacity) {
  std::string_view line;
  do {
    if (!lines.next(line)) lines.fail("the file ends before the line that gives the size");
  } while (Fields(line, lines).empty());

  Fields fields(line, lines);
  header.size_line = lines.line_number();
  header.size = fields.count("number of rows");
  if (const auto fault = take_columns(header, fields.count("number of columns"), capacity)) {
    lines.fail(*fault);
  }
  header.entries = header.layout == Layout::coordinate ? fields.count("number of entries")
                                                       : array_entries(header, lines);
  if (!fields.empty()) {
    lines.fail(fmt::format("unexpected {} after the size", quote(fields.word("rest"))));
  }
}

void check_capacity(const MatrixHeader& header, const LineReader& lines, const Capacity& capacity) {
  const bool is_array = header.layout == Layout::array;
  if (capacity.file_bytes) {
    const std::int64_t shortest_line = is_array ? 2 : 4;  // "1\n" and "1 1\n"
    const std::int64_t rest = *capacity.file_bytes - lines.offset();
    if (header.entries > (rest + 1) / shortest_line) {
      lines.fail(fmt::format("too few entries: the header promises {}, but only {} bytes follow",
                             header.entries, rest));
    }
  }
  if (const auto fault = capacity_fault(header, capacity)) lines.fail(*fault);
}

}  // namespace

bool is_market_banner(std::string_view line) {
  return lower_case(without_percent_signs(line).substr(0, banner_mark.size())) == banner_mark;
}

MatrixHeader read_market_banner(LineReader& lines) {
  const std::string words = find_banner(lines);
  Fields fields(words, lines);
  if (!keyword<bool>(fields, lines, "object", {{"matrix", true}, {"vector", false}})) {
    lines.fail("the file holds a vector, but a pencil needs square matrices");
  }
  MatrixHeader header;
  header.layout = keyword<Layout>(fields, lines, "format",
                                  {{"coordinate", Layout::coordinate}, {"array", Layout::array}});
  header.field = keyword<Field>(fields, lines, "field",
                                {{"real", Field::real},
                                 {"double", Field::real},
                                 {"complex", Field::complex},
                                 {"integer", Field::integer},
                                 {"unsigned-integer", Field::integer},
                                 {"pattern", Field::pattern}});
  header.symmetry = keyword<Symmetry>(fields, lines, "symmetry",
                                      {{"general", Symmetry::general},
                                       {"symmetric", Symmetry::symmetric},
                                       {"skew-symmetric", Symmetry::skew_symmetric},
                                       {"hermitian", Symmetry::hermitian}});
  if (!fields.empty()) {
    lines.fail(fmt::format("unexpected {} at the end of the banner", quote(fields.word("rest"))));
  }
  if (header.field == Field::pattern &&
      (header.layout == Layout::array || header.symmetry == Symmetry::skew_symmetric)) {
    lines.fail("a pattern has no values, so it cannot be an array or skew-symmetric");
  }
  return header;
}

MatrixHeader read_market_header(LineReader& lines, const Capacity& capacity) {
  MatrixHeader header = read_market_banner(lines);
  read_sizes(lines, header, capacity);
  check_capacity(header, lines, capacity);
  return header;
}

}  // namespace rakes::io
