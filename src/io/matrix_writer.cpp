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
void append_vectors(const space::Comm& comm, OrderedFile& file,
                    const std::vector<ComplexVector>& vectors, const Format& format) {
  for (const ComplexVector& vector : vectors) {
    const auto values = space::values_by_index(comm, vector);
    file.append(values.size(),
                [&](std::size_t k, fmt::memory_buffer& text) { format(text, values[k]); });
  }
}

std::string market_header(std::int64_t rows, const std::vector<std::complex<double>>& eigenvalues) {
  std::string header = "%%MatrixMarket matrix array complex general\n";
  for (std::size_t k = 0; k < eigenvalues.size(); ++k) {
    header += fmt::format("% column {}: eigenvalue {:.17g} {:.17g}\n", k + 1, eigenvalues[k].real(),
                          eigenvalues[k].imag());
  }
  return header + fmt::format("{} {}\n", rows, eigenvalues.size());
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

void write_eigenvectors(const space::Comm& comm, const Result& result, const std::string& path,
                        Vectors which) {
  using Complex = std::complex<double>;
  using Text = fmt::memory_buffer;
  std::vector<ComplexVector> vectors;
  std::vector<Complex> eigenvalues;
  for (const Eigenpair& pair : result.pairs) {
    const auto vector = which == Vectors::left ? pair.left : pair.vector;
    if (!vector) continue;
    vectors.push_back(*vector);
    eigenvalues.push_back(pair.value);
  }

  const std::string ending = lower_case(std::filesystem::path(path).extension().string());
  OrderedFile file(comm, path);
  if (ending == ".npy") {
    file.append(npy_header(result.size, static_cast<std::int64_t>(vectors.size())));
    append_vectors(comm, file, vectors, [](Text& text, Complex value) {
      append_bytes(text, value.real());
      append_bytes(text, value.imag());
    });
  } else if (ending == ".mat") {
    const MatlabFrame frame =
        matlab_frame(which == Vectors::left ? "W" : "V", result.size, eigenvalues);
    file.append(frame.start);
    append_vectors(comm, file, vectors,
                   [](Text& text, Complex value) { append_bytes(text, value.real()); });
    file.append(frame.middle);
    append_vectors(comm, file, vectors,
                   [](Text& text, Complex value) { append_bytes(text, value.imag()); });
  } else {
    file.append(market_header(result.size, eigenvalues));
    append_vectors(comm, file, vectors, [](Text& text, Complex value) {
      append_number(text, value.real(), ' ');
      append_number(text, value.imag(), '\n');
    });
  }
  file.commit();
}

}  // namespace rakes::io
