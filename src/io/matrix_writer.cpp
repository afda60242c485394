#include "io/matrix_writer.hpp"

#include <fmt/compile.h>

#include <filesystem>

#include "io/array_headers.hpp"
#include "io/fields.hpp"
#include "io/ordered_file.hpp"
#include "space/assembly.hpp"

namespace rakes::io {
namespace {

/// With the fewest digits that give the same double.
void append_number(fmt::memory_buffer& text, double value, char separator) {
  fmt::format_to(fmt::appender(text), FMT_COMPILE("{}{}"), value, separator);
}

void append_bytes(fmt::memory_buffer& text, double value) {
  const auto* bytes = reinterpret_cast<const char*>(&value);
  text.append(bytes, bytes + sizeof value);
}

/// Collective. Calls format(text, value) for the values of one vector after another.
template <class Format>
void append_vectors(const space::Comm& comm, OrderedFile& file, const Columns& array,
                    const Format& format) {
  for (const Columns::Column& column : array.columns) {
    std::vector<std::complex<double>> values;
    if (!column.vector.real.is_null()) values = space::values_by_index(comm, column.vector);
    const std::int64_t zeros = array.rows - comm.sum(static_cast<std::int64_t>(values.size()));
    const std::int64_t own_zeros = comm.rank() == comm.size() - 1 ? zeros : 0;
    file.append(values.size() + static_cast<std::size_t>(own_zeros),
                [&](std::size_t k, fmt::memory_buffer& text) {
                  format(text, k < values.size() ? values[k] : 0);
                });
  }
}

std::string market_header(const Columns& array) {
  std::string header = "%%MatrixMarket matrix array complex general\n";
  for (std::size_t k = 0; k < array.columns.size(); ++k) {
    header += fmt::format("% column {}: {}\n", k + 1, array.columns[k].comment);
  }
  return header + fmt::format("{} {}\n", array.rows, array.columns.size());
}

}  // namespace

void write_matrix(const space::Comm& comm, const Matrix& matrix, const std::string& path,
                  std::string_view comment) {
  space::Triplets entries;
  comm.together([&] { entries = space::local_triplets(matrix); });
  const std::int64_t total = comm.sum(static_cast<std::int64_t>(entries.rows.size()));
  OrderedFile file(comm, path);
  file.append(fmt::format("%%MatrixMarket matrix coordinate {0} general\n% {1}\n{2} {2} {3}\n",
                          entries.is_complex ? "complex" : "real", comment, entries.size, total));
  file.append(entries.rows.size(), [&](std::size_t k, fmt::memory_buffer& text) {
    fmt::format_to(fmt::appender(text), FMT_COMPILE("{} {} "), entries.rows[k] + 1,
                   entries.columns[k] + 1);
    append_number(text, entries.real[k], entries.is_complex ? ' ' : '\n');
    if (entries.is_complex) append_number(text, entries.imag[k], '\n');
  });
  file.commit();
}

void write_columns(const space::Comm& comm, const Columns& array, const std::string& path) {
  using Complex = std::complex<double>;
  using Text = fmt::memory_buffer;
  const std::string ending = lower_case(std::filesystem::path(path).extension().string());
  OrderedFile file(comm, path);
  if (ending == ".npy") {
    file.append(npy_header(array.rows, static_cast<std::int64_t>(array.columns.size())));
    append_vectors(comm, file, array, [](Text& text, Complex value) {
      append_bytes(text, value.real());
      append_bytes(text, value.imag());
    });
  } else if (ending == ".mat") {
    std::vector<Complex> labels;
    labels.reserve(array.columns.size());
    for (const Columns::Column& column : array.columns) labels.push_back(column.label);
    const MatlabFrame frame = matlab_frame(array.name, array.rows, array.label_name, labels);
    file.append(frame.start);
    append_vectors(comm, file, array,
                   [](Text& text, Complex value) { append_bytes(text, value.real()); });
    file.append(frame.middle);
    append_vectors(comm, file, array,
                   [](Text& text, Complex value) { append_bytes(text, value.imag()); });
  } else {
    file.append(market_header(array));
    append_vectors(comm, file, array, [](Text& text, Complex value) {
      append_number(text, value.real(), ' ');
      append_number(text, value.imag(), '\n');
    });
  }
  file.commit();
}

void write_eigenvectors(const space::Comm& comm, const Result& result, const std::string& path,
                        Vectors which) {
  Columns array{result.size, which == Vectors::left ? "W" : "V", eigenvalue_variable, {}};
  for (const Eigenpair& pair : result.pairs) {
    const auto vector = which == Vectors::left ? pair.left : pair.vector;
    if (!vector) continue;
    array.columns.push_back(
        {*vector, pair.value,
         fmt::format("eigenvalue {:.17g} {:.17g}", pair.value.real(), pair.value.imag())});
  }
  write_columns(comm, array, path);
}

}  // namespace rakes::io
