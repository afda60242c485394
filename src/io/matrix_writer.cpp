#include "io/matrix_writer.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <functional>
#include <iterator>
#include <optional>

#include "io/atomic_file.hpp"
#include "space/assembly.hpp"

namespace rakes::io {
namespace {

// Lines in one message and one write: about a megabyte.
constexpr std::size_t lines_per_piece = std::size_t{1} << 15;
constexpr int piece_tag = 1;

/// Appends the line with this local number.
using LineFormat = std::function<void(std::size_t line, fmt::memory_buffer& text)>;

/// A file that all ranks append to, in turn. Every member is collective.
class RankOrderedFile {
 public:
  RankOrderedFile(const space::Comm& comm, const std::string& path, const std::string& header)
      : comm_(comm) {
    comm_.together([&] {
      if (comm_.rank() == 0) file_.emplace(path).write(header);
    });
  }

  void append(std::size_t lines, const LineFormat& format) {
    fmt::memory_buffer text;
    for (std::size_t begin = 0; begin < lines; begin += lines_per_piece) {
      const std::size_t end = std::min(lines, begin + lines_per_piece);
      for (std::size_t line = begin; line < end; ++line) format(line, text);
      file_ ? write(text) : send(text);
      text.clear();
    }
    if (file_) {
      for (int rank = 1; rank < comm_.size(); ++rank) {
        while (receive(rank, text)) write(text);
      }
    } else {
      send(text);  // an empty piece ends the turn
    }
    comm_.together([&] {
      if (failure_) std::rethrow_exception(failure_);
    });
  }

  void commit() {
    comm_.together([&] {
      if (file_) file_->commit();
    });
  }

 private:
  /// A failure waits for the end of the round, since the other ranks are still sending.
  void write(const fmt::memory_buffer& text) {
    try {
      if (!failure_) file_->write({text.data(), text.size()});
    } catch (const std::exception&) {
      failure_ = std::current_exception();
    }
  }

  /// Synchronous, so that pieces do not pile up on rank 0.
  void send(const fmt::memory_buffer& text) const {
    MPI_Ssend(text.data(), static_cast<int>(text.size()), MPI_CHAR, 0, piece_tag, comm_.raw());
  }

  bool receive(int rank, fmt::memory_buffer& text) const {
    MPI_Status status;
    MPI_Probe(rank, piece_tag, comm_.raw(), &status);
    int bytes = 0;
    MPI_Get_count(&status, MPI_CHAR, &bytes);
    text.resize(static_cast<std::size_t>(bytes));
    MPI_Recv(text.data(), bytes, MPI_CHAR, rank, piece_tag, comm_.raw(), MPI_STATUS_IGNORE);
    return bytes > 0;
  }

  const space::Comm& comm_;
  std::optional<AtomicFile> file_;  ///< on rank 0 only
  std::exception_ptr failure_;
};

void append_number(fmt::memory_buffer& text, double value, char separator) {
  fmt::format_to(std::back_inserter(text), FMT_COMPILE("{:.17g}{}"), value, separator);
}

}  // namespace

void write_matrix(const space::Comm& comm, const Matrix& matrix, const std::string& path,
                  std::string_view comment) {
  space::Triplets entries;
  comm.together([&] { entries = space::local_triplets(matrix); });
  const std::int64_t total = comm.sum(static_cast<std::int64_t>(entries.rows.size()));
  RankOrderedFile file(
      comm, path,
      fmt::format("%%MatrixMarket matrix coordinate {0} general\n% {1}\n{2} {2} {3}\n",
                  entries.is_complex ? "complex" : "real", comment, entries.size, total));
  file.append(entries.rows.size(), [&](std::size_t k, fmt::memory_buffer& text) {
    fmt::format_to(std::back_inserter(text), FMT_COMPILE("{} {} "), entries.rows[k] + 1,
                   entries.columns[k] + 1);
    append_number(text, entries.real[k], entries.is_complex ? ' ' : '\n');
    if (entries.is_complex) append_number(text, entries.imag[k], '\n');
  });
  file.commit();
}

void write_eigenvectors(const space::Comm& comm, const Result& result, const std::string& path) {
  std::string header = "%%MatrixMarket matrix array complex general\n";
  for (std::size_t k = 0; k < result.pairs.size(); ++k) {
    const auto value = result.pairs[k].value;
    header +=
        fmt::format("% column {}: eigenvalue {:.17g} {:.17g}\n", k + 1, value.real(), value.imag());
  }
  header += fmt::format("{} {}\n", result.size, result.pairs.size());

  RankOrderedFile file(comm, path, header);
  for (const auto& pair : result.pairs) {
    const auto values = space::local_values(pair.vector);
    file.append(values.size(), [&](std::size_t k, fmt::memory_buffer& text) {
      append_number(text, values[k].real(), ' ');
      append_number(text, values[k].imag(), '\n');
    });
  }
  file.commit();
}

}  // namespace rakes::io
