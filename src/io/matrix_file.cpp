#include "io/matrix_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <rakes/error.hpp>

#include "io/decoding.hpp"
#include "io/market_entries.hpp"
#include "space/assembly.hpp"
#include "space/memory.hpp"

namespace rakes::io {
namespace {

// Entries that rank 0 parses between two scatters: a few megabytes, which hides the latency.
constexpr std::int64_t batch_entries = std::int64_t{1} << 16;

/// What rank 0 learns from the start of a file and tells the others.
struct Outline {
  MarketHeader header;
  bool splittable = false;  ///< whether each rank can read a range of bytes by itself
  std::int64_t data_offset = 0;
  std::int64_t file_bytes = 0;  ///< zero for a pipe
};

/// Where one rank's range of bytes lies among the lines of the file.
struct LineCounts {
  std::int64_t lines = 0;
  std::int64_t entries = 0;
};

LineCounts count_lines(const std::string& path, std::int64_t begin, std::int64_t end) {
  LineCounts counts;
  try {
    auto lines = LineReader::range(path, begin, end, 0);
    for (std::string_view line; lines.next(line); ++counts.lines) {
      if (!Fields(line, lines).empty()) ++counts.entries;
    }
  } catch (const InputError&) {
    // Parsing meets the same fault, and by then the line's true number is known.
    return counts;
  }
  return counts;
}

/// Collective. Appends an even part of rank 0's batch to each rank's values.
template <class T>
void scatter(const space::Comm& comm, const std::vector<T>& batch, MPI_Datatype type,
             std::vector<T>& values) {
  auto total = static_cast<std::int64_t>(batch.size());
  comm.broadcast(&total, 1);
  std::vector<int> starts;
  std::vector<int> counts;
  for (int rank = 0; rank < comm.size(); ++rank) {
    starts.push_back(static_cast<int>(space::first_row(total, comm.size(), rank)));
    counts.push_back(static_cast<int>(space::first_row(total, comm.size(), rank + 1)) -
                     starts.back());
  }
  const int count = counts[static_cast<std::size_t>(comm.rank())];
  const std::size_t old_size = values.size();
  comm.together([&] { values.resize(old_size + static_cast<std::size_t>(count)); });
  MPI_Scatterv(batch.data(), counts.data(), starts.data(), type, values.data() + old_size, count,
               type, 0, comm.raw());
}

/// A file whose header has been read. The constructor and read() are collective.
class MatrixFile {
 public:
  MatrixFile(const space::Comm& comm, std::string path) : comm_(comm), path_(std::move(path)) {
    const double memory_bytes = 1e6 * space::megabytes_per_rank(comm_) * comm_.size();
    comm_.together([&] {
      if (comm_.rank() == 0) open(memory_bytes);
    });
    comm_.broadcast(&outline_, 1);
  }

  std::int64_t size() const { return outline_.header.size; }

  Matrix read() {
    const MarketHeader& header = outline_.header;
    const bool in_ranges = outline_.splittable && comm_.size() > 1;
    check_market_tally(header, in_ranges ? read_ranges() : read_stream(), path_);
    return space::assemble(
        comm_, {header.size, header.is_complex(), std::move(entries_.rows),
                std::move(entries_.columns), std::move(entries_.real), std::move(entries_.imag)});
  }

 private:
  void open(double memory_bytes) {
    auto file = std::make_unique<FileSource>(path_);
    const auto file_bytes = file->size();
    auto text = decode_text(std::move(file), path_);
    lines_.emplace(std::move(text.source), path_, text.offset);
    outline_.header =
        read_market_header(*lines_, {text.verbatim ? file_bytes : std::nullopt, memory_bytes});
    outline_.splittable = text.verbatim && file_bytes.has_value();
    outline_.data_offset = lines_->offset();
    outline_.file_bytes = file_bytes.value_or(0);
  }

  /// Saves the copying of vectors that grow. The length of the file caps what a header can claim.
  void reserve(std::int64_t stored_entries) {
    const MarketHeader& header = outline_.header;
    if (header.layout == MarketHeader::Layout::array) return;
    const std::size_t images = header.symmetry == MarketHeader::Symmetry::general ? 1 : 2;
    const std::size_t count =
        images * static_cast<std::size_t>(std::min(stored_entries, outline_.file_bytes));
    entries_.rows.reserve(count);
    entries_.columns.reserve(count);
    entries_.real.reserve(count);
    if (header.is_complex()) entries_.imag.reserve(count);
  }

  /// Each rank parses a range of bytes, once a quick first pass has numbered the lines.
  MarketTally read_ranges() {
    const MarketHeader& header = outline_.header;
    const auto boundary = [&](int rank) {
      return outline_.data_offset +
             space::first_row(outline_.file_bytes - outline_.data_offset, comm_.size(), rank);
    };
    const std::int64_t begin = boundary(comm_.rank());
    const std::int64_t end = boundary(comm_.rank() + 1);

    LineCounts own;
    comm_.together([&] { own = count_lines(path_, begin, end); });
    const std::int64_t lines_before = header.size_line + comm_.sum_before(own.lines);
    const std::int64_t entries_before = comm_.sum_before(own.entries);

    MarketTally tally;
    comm_.together([&] {
      reserve(std::min(own.entries, header.entries));
      auto lines = LineReader::range(path_, begin, end, lines_before);
      MarketEntryReader reader(header, lines, entries_before);
      reader.read(entries_);
      tally = reader.tally();
    });

    std::array<std::int64_t, 4> least{-tally.entries, -tally.last_line, tally.first_line_below,
                                      tally.first_line_above};
    MPI_Allreduce(MPI_IN_PLACE, least.data(), static_cast<int>(least.size()), MPI_INT64_T, MPI_MIN,
                  comm_.raw());
    return {-least[0], -least[1], least[2], least[3]};
  }

  /// Rank 0 parses batches and deals them out.
  MarketTally read_stream() {
    std::optional<MarketEntryReader> reader;
    comm_.together([&] {
      reserve(outline_.header.entries / comm_.size());
      if (lines_) reader.emplace(outline_.header, *lines_);
    });
    if (comm_.size() == 1) {
      comm_.together([&] { reader->read(entries_); });
      return reader->tally();
    }
    for (bool more = true; more;) {
      Entries batch;
      comm_.together([&] { more = reader && reader->read(batch, batch_entries); });
      comm_.broadcast(&more, 1);
      scatter(comm_, batch.rows, MPI_INT64_T, entries_.rows);
      scatter(comm_, batch.columns, MPI_INT64_T, entries_.columns);
      scatter(comm_, batch.real, MPI_DOUBLE, entries_.real);
      scatter(comm_, batch.imag, MPI_DOUBLE, entries_.imag);
    }
    MarketTally tally = reader ? reader->tally() : MarketTally{};
    comm_.broadcast(&tally, 1);
    return tally;
  }

  const space::Comm& comm_;
  std::string path_;
  std::optional<LineReader> lines_;  ///< on rank 0 only
  Outline outline_;
  Entries entries_;
};

}  // namespace

Matrix read_matrix(const space::Comm& comm, const std::string& path) {
  return MatrixFile(comm, path).read();
}

Pencil read_pencil(const space::Comm& comm, const std::string& a_path,
                   const std::optional<std::string>& b_path) {
  MatrixFile a_file(comm, a_path);
  if (!b_path) return {a_file.read()};
  // Both headers come first, so that a wrong B is refused before a large A is read.
  MatrixFile b_file(comm, *b_path);
  if (a_file.size() != b_file.size()) {
    throw InputError(fmt::format("the sizes differ: {0} is {1} x {1}, but {2} is {3} x {3}", a_path,
                                 a_file.size(), *b_path, b_file.size()));
  }
  return {a_file.read(), b_file.read()};
}

}  // namespace rakes::io
