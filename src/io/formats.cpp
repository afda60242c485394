#include "io/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <rakes/error.hpp>

#include "io/array_file.hpp"
#include "io/decoding.hpp"
#include "io/dense_table.hpp"
#include "io/fields.hpp"
#include "io/freefem.hpp"
#include "io/harwell_boeing.hpp"
#include "io/held_matrix.hpp"
#include "io/market_entries.hpp"
#include "io/market_header.hpp"
#include "io/npz.hpp"
#include "io/petsc_binary.hpp"
#include "io/petsc_text.hpp"
#include "io/seekable_file.hpp"
#include "io/triplets.hpp"
#include "io/workbook.hpp"

namespace rakes::io {
namespace {

using Format = MatrixHeader::Format;

/// Tables have no mark, so they get whatever text no other format claims. They count as triplets
/// here, and both of PETSc's viewers as its ASCII.
Format format_of_text(Lookahead& text, const std::string& name) {
  constexpr std::size_t head_bytes = 4096;  // fifty cards, of which four decide
  LineReader lines(std::make_unique<MemorySource>(std::string(text.glance(head_bytes))), "");
  std::vector<std::string> head;
  for (std::string_view line; head.size() < 3 && lines.next(line);) {
    if (head.empty() && line.substr(0, 2) == "\x1B[") {
      fail_at(name, lines.line_number(), "the text holds a terminal's colour codes; remove them");
    }
    if (!trimmed(line).empty()) head.emplace_back(line);
  }
  if (head.empty() || is_market_banner(head[0])) return Format::matrix_market;
  if (is_freefem_title(head[0])) return Format::freefem;
  if (std::any_of(head.begin(), head.end(), starts_petsc_text)) return Format::petsc_ascii;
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

std::unique_ptr<MatrixReader> open_table(std::unique_ptr<Lookahead> text, const std::string& name,
                                         const Capacity& capacity, const std::string& value_title) {
  TableLayout layout = survey_table(*text, name, value_title);
  LineReader lines(std::move(text), name);
  if (layout.is_dense) return open_dense_table(std::move(lines), std::move(layout), capacity);
  return open_triplets(std::move(lines), std::move(layout), capacity);
}

std::unique_ptr<MatrixReader> open_array_file(Format format, ArrayFile file,
                                              const std::string& name, const Capacity& capacity) {
  auto matrix = std::make_unique<HeldMatrix>(format, capacity);
  std::optional<std::string> sheet;
  blame_file(name, [&] {
    if (format != Format::npz) return read_array(std::move(file), *matrix);
    const SeekableFile whole(*file.bytes, file.plain_path, capacity.process_bytes());
    const ZipArchive archive(whole.path());
    if (!is_workbook(archive)) return read_npz(archive, file.variable, *matrix);
    sheet = sheet_as_text(archive, file.variable, capacity.process_bytes());
  });
  if (!sheet) return matrix;
  return open_table(std::make_unique<Lookahead>(std::make_unique<MemorySource>(std::move(*sheet))),
                    name, capacity, "");
}

void refuse_variable(const std::string& name, const std::string& variable) {
  if (variable.empty()) return;
  throw InputError(fmt::format("{}: the file holds one matrix; give no name", name));
}

void open_text(DecodedText text, const std::string& name, Capacity capacity,
               const std::string& variable, OpenedMatrix& file) {
  if (!text.verbatim) capacity.file_bytes.reset();
  const Format format = format_of_text(*text.source, name);
  if (format == Format::triplets) {
    file.reader = open_table(std::move(text.source), name, capacity, variable);
    return;
  }
  refuse_variable(name, variable);
  LineReader lines(std::move(text.source), name, text.offset);
  if (format == Format::harwell_boeing) {
    file.reader = open_harwell_boeing(std::move(lines), capacity);
  } else if (format == Format::freefem) {
    file.reader = open_freefem(std::move(lines), capacity);
  } else if (format == Format::petsc_ascii) {
    file.reader = open_petsc_text(std::move(lines), capacity);
  } else {
    const MatrixHeader header = read_market_header(lines, capacity);
    if (capacity.file_bytes) file.data_offset = lines.offset();
    file.reader = open_market_entries(header, std::move(lines));
  }
}

ParsedMatrix parse(const OpenedMatrix& file, const std::string& name) {
  ParsedMatrix matrix;
  while (file.reader->read(matrix.entries, MatrixReader::no_limit)) continue;
  matrix.header = file.header();
  matrix.warnings = settle_triplets({{&matrix.header, name}});
  for (std::string& doubt : doubts_of(matrix.header, name))
    matrix.warnings.push_back(std::move(doubt));
  complete_entries(matrix.header, matrix.entries);
  return matrix;
}

}  // namespace

MatrixHeader OpenedMatrix::header() const {
  MatrixHeader header = reader->header();
  header.is_gzipped = is_gzipped;
  return header;
}

OpenedMatrix open_matrix(std::unique_ptr<ByteSource> source, const std::string& name,
                         Capacity capacity, const std::string& variable) {
  const auto file_bytes = source->size();
  const auto path = source->path();
  auto second_look = source->reopen();
  Unpacked content = unpack(std::move(source), name);
  capacity.file_bytes = content.is_gzipped ? std::nullopt : file_bytes;
  OpenedMatrix file{nullptr, content.is_gzipped, std::nullopt, file_bytes.value_or(0)};
  if (is_petsc_binary(*content.bytes)) {
    refuse_variable(name, variable);
    auto scout = second_look ? unpack(std::move(second_look), name).bytes : nullptr;
    file.reader = open_petsc_binary(std::move(content.bytes), std::move(scout), name, capacity);
  } else if (const auto format = array_format(*content.bytes)) {
    file.reader = open_array_file(*format,
                                  {std::move(content.bytes), capacity.file_bytes,
                                   content.is_gzipped ? std::nullopt : path, variable},
                                  name, capacity);
  } else {
    open_text(decode_text(std::move(content.bytes)), name, capacity, variable, file);
  }
  return file;
}

OpenedMatrix open_matrix_file(const std::string& path, const Capacity& capacity) {
  const VariablePath place(path);
  return open_matrix(std::make_unique<FileSource>(place.file), path, capacity, place.variable);
}

ParsedMatrix parse_matrix(std::unique_ptr<ByteSource> source, const std::string& name,
                          const Capacity& capacity) {
  return parse(open_matrix(std::move(source), name, capacity), name);
}

ParsedMatrix parse_matrix_file(const std::string& path, const Capacity& capacity) {
  return parse(open_matrix_file(path, capacity), path);
}

}  // namespace rakes::io
