#include "io/ordered_file.hpp"

#include <algorithm>
#include <exception>
#include <vector>

namespace rakes::io {
namespace {

constexpr std::size_t piece_bytes = std::size_t{1} << 20;
constexpr int piece_tag = 1;

/// Calls take(text) for pieces of piece_bytes, and a shorter last one, that make up the lines.
template <class Take>
void format_pieces(std::size_t lines, const OrderedFile::LineFormat& format, const Take& take) {
  fmt::memory_buffer text;
  for (std::size_t line = 0; line < lines; ++line) {
    format(line, text);
    while (text.size() >= piece_bytes) {
      take(std::string_view(text.data(), piece_bytes));
      std::copy(text.begin() + piece_bytes, text.end(), text.begin());
      text.resize(text.size() - piece_bytes);
    }
  }
  take(std::string_view(text.data(), text.size()));
}

}  // namespace

OrderedFile::OrderedFile(const space::Comm& comm, const std::string& path) : comm_(comm) {
  comm_.together([&] {
    if (comm_.rank() == 0) file_.emplace(path);
  });
}

void OrderedFile::append(std::string_view text) {
  comm_.together([&] {
    if (file_) file_->write(text);
  });
}

void OrderedFile::append(std::size_t lines, const LineFormat& format) {
  std::vector<std::string> pieces;
  std::string arrived;
  comm_.together([&] {
    if (file_) arrived.resize(piece_bytes);
    format_pieces(lines, format, [&](std::string_view piece) {
      if (file_) return file_->write(piece);
      pieces.emplace_back(piece);
    });
  });

  // Synchronous, so that pieces do not pile up on rank 0.
  for (const std::string& piece : pieces) {
    space::check_mpi(MPI_Ssend(piece.data(), static_cast<int>(piece.size()), MPI_CHAR, 0, piece_tag,
                               comm_.raw()));
  }
  // A failure waits for the end of the round, since the other ranks are still sending.
  std::exception_ptr failure;
  for (int rank = 1; file_ && rank < comm_.size();) {
    MPI_Status status;
    space::check_mpi(MPI_Recv(arrived.data(), static_cast<int>(piece_bytes), MPI_CHAR, rank,
                              piece_tag, comm_.raw(), &status));
    int count = 0;
    space::check_mpi(MPI_Get_count(&status, MPI_CHAR, &count));
    const auto bytes = static_cast<std::size_t>(count);
    if (bytes < piece_bytes) ++rank;
    try {
      if (!failure) file_->write({arrived.data(), bytes});
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
  }
  comm_.together([&] {
    if (failure) std::rethrow_exception(failure);
  });
}

void OrderedFile::commit() {
  comm_.together([&] {
    if (file_) file_->commit();
  });
}

}  // namespace rakes::io
