#include "io/market_header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>
#include <string>
#include <utility>

#include "io/fields.hpp"

namespace rakes::io {
namespace {

using Layout = MarketHeader::Layout;
using Field = MarketHeader::Field;
using Symmetry = MarketHeader::Symmetry;

// Both are low estimates, so that nothing that could be solved is refused.
constexpr double bytes_per_entry = 36;  // a triplet, and beside it the compressed row's copy
constexpr double bytes_per_row = 160;   // twenty real vectors, a small basis with its workspace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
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
Fields find_banner(LineReader& lines) {
  constexpr std::string_view mark = "matrixmarket";
  std::string_view line;
  do {
    if (!lines.next(line)) lines.fail("the file is empty");
  } while (line.find_first_not_of(" \t") == std::string_view::npos);

  const std::size_t start = std::min(line.find_first_not_of(" \t%"), line.size());
  if (lower_case(line.substr(start, mark.size())) != mark) {
    lines.fail(fmt::format("expected a banner such as '{}', found {}",
                           "%%MatrixMarket matrix coordinate real general", quote(line)));
  }
  return {line.substr(start + mark.size()), lines};
}

MarketHeader read_banner(LineReader& lines) {
  Fields fields = find_banner(lines);
  if (!keyword<bool>(fields, lines, "object", {{"matrix", true}, {"vector", false}})) {
    lines.fail("the file holds a vector, but a pencil needs square matrices");
  }
  MarketHeader header;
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

std::int64_t read_count(Fields& fields, const LineReader& lines, std::string_view what) {
  const std::int64_t count = fields.integer(what);
  if (count < 0) lines.fail(fmt::format("the {} is negative: {}", what, count));
  return count;
}

std::int64_t array_entries(const MarketHeader& header, const LineReader& lines) {
  constexpr std::int64_t max_order = 3'000'000'000;  // its square still fits in 63 bits
  const std::int64_t n = header.size;
  if (n > max_order) lines.fail(fmt::format("no file can hold a dense array of order {}", n));
  if (header.symmetry == Symmetry::general) return n * n;
  return header.symmetry == Symmetry::skew_symmetric ? n * (n - 1) / 2 : n * (n + 1) / 2;
}

void read_sizes(LineReader& lines, MarketHeader& header) {
  std::string_view line;
  do {
    if (!lines.next(line)) lines.fail("the file ends before the line that gives the size");
  } while (Fields(line, lines).empty());

  Fields fields(line, lines);
  header.size_line = lines.line_number();
  header.size = read_count(fields, lines, "number of rows");
  const std::int64_t columns = read_count(fields, lines, "number of columns");
  if (header.size != columns) {
    lines.fail(fmt::format("the matrix is {} x {}, but a pencil needs square matrices", header.size,
                           columns));
  }
  if (header.size == 0) lines.fail("the matrix has no rows");
  header.entries = header.layout == Layout::coordinate
                       ? read_count(fields, lines, "number of entries")
                       : array_entries(header, lines);
  if (!fields.empty()) {
    lines.fail(fmt::format("unexpected {} after the size", quote(fields.word("rest"))));
  }
}

void check_capacity(const MarketHeader& header, const LineReader& lines, const Capacity& capacity) {
  const bool is_array = header.layout == Layout::array;
  if (capacity.file_bytes) {
    const std::int64_t shortest_line = is_array ? 2 : 4;  // "1\n" and "1 1\n"
    const std::int64_t rest = *capacity.file_bytes - lines.offset();
    if (header.entries > (rest + 1) / shortest_line) {
      lines.fail(fmt::format("too few entries: the header promises {}, but only {} bytes follow",
                             header.entries, rest));
    }
  }
  // The zeros of an array are not stored, so its entries may need no memory at all.
  const double needed = bytes_per_row * static_cast<double>(header.size) +
                        (is_array ? 0 : bytes_per_entry * static_cast<double>(header.entries));
  if (needed > capacity.memory_bytes) {
    constexpr double gigabyte = 1e9;
    lines.fail(fmt::format(
        "a matrix of order {} with {} entries needs at least {:.3g} GB of memory, but there are "
        "{:.3g} GB",
        header.size, header.entries, needed / gigabyte, capacity.memory_bytes / gigabyte));
  }
}

}  // namespace

MarketHeader read_market_header(LineReader& lines, const Capacity& capacity) {
  MarketHeader header = read_banner(lines);
  read_sizes(lines, header);
  check_capacity(header, lines, capacity);
  return header;
}

}  // namespace rakes::io
