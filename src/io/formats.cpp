#include "io/formats.hpp"

#include <rakes/error.hpp>

#include "io/decoding.hpp"
#include "io/fields.hpp"
#include "io/harwell_boeing.hpp"
#include "io/market_entries.hpp"
#include "io/market_header.hpp"
#include "io/petsc_binary.hpp"
#include "io/triplets.hpp"

namespace rakes::io {
namespace {

using Format = MatrixHeader::Format;

/// Triplets have no mark, so they get whatever text no other format claims.
Format format_of_text(Lookahead& text, const std::string& name) {
  constexpr std::size_t head_bytes = 4096;  // fifty cards, of which four decide
  LineReader lines(std::make_unique<MemorySource>(std::string(text.glance(head_bytes))), "");
  std::vector<std::string> head;
  for (std::string_view line; head.size() < 3 && lines.next(line);) {
    if (!trimmed(line).empty()) head.emplace_back(line);
  }
  if (head.empty() || is_market_banner(head[0])) return Format::matrix_market;
  // The third line gives the type, but the title may be blank.
  for (std::size_t k = 1; k < head.size(); ++k) {
    if (is_harwell_boeing_type_line(head[k])) return Format::harwell_boeing;
  }
  try {
    text.peek(head_bytes);
  } catch (const InputError& error) {
    // The fault may have cut off the line that would have told the format.
    if (head.size() < 3 || !lines.line_was_ended())
      fail_at(name, lines.line_number(), error.what());
  }
  // A misspelt banner must not pass for a comment.
  return trimmed(head[0]).substr(0, 2) == "%%" ? Format::matrix_market : Format::triplets;
}

}  // namespace

MatrixHeader OpenedMatrix::header() const {
  MatrixHeader header = reader->header();
  header.is_gzipped = is_gzipped;
  return header;
}

OpenedMatrix open_matrix(std::unique_ptr<ByteSource> source, const std::string& name,
                         Capacity capacity) {
  const auto file_bytes = source->size();
  auto second_look = source->reopen();
  Unpacked content = unpack(std::move(source), name);
  capacity.file_bytes = content.is_gzipped ? std::nullopt : file_bytes;
  if (is_petsc_binary(*content.bytes)) {
    auto scout = second_look ? unpack(std::move(second_look), name).bytes : nullptr;
    return {open_petsc_binary(std::move(content.bytes), std::move(scout), name, capacity),
            content.is_gzipped};
  }

  DecodedText text = decode_text(std::move(content.bytes));
  if (!text.verbatim) capacity.file_bytes.reset();
  const Format format = format_of_text(*text.source, name);
  LineReader lines(std::move(text.source), name, text.offset);
  if (format == Format::harwell_boeing) {
    return {open_harwell_boeing(std::move(lines), capacity), content.is_gzipped};
  }
  if (format == Format::triplets) {
    return {open_triplets(std::move(lines), capacity), content.is_gzipped};
  }
  const MatrixHeader header = read_market_header(lines, capacity);
  const auto data_offset = capacity.file_bytes ? std::optional(lines.offset()) : std::nullopt;
  return {open_market_entries(header, std::move(lines)), content.is_gzipped, data_offset};
}

ParsedMatrix parse_matrix(std::unique_ptr<ByteSource> source, const std::string& name,
                          const Capacity& capacity) {
  const OpenedMatrix file = open_matrix(std::move(source), name, capacity);
  ParsedMatrix matrix;
  while (file.reader->read(matrix.entries, MatrixReader::no_limit)) continue;
  matrix.header = file.header();
  matrix.warnings = settle_triplets({{&matrix.header, name}});
  complete_entries(matrix.header, matrix.entries);
  return matrix;
}

ParsedMatrix parse_matrix_file(const std::string& path, const Capacity& capacity) {
  return parse_matrix(std::make_unique<FileSource>(path), path, capacity);
}

}  // namespace rakes::io
