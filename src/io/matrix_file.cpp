#include "io/matrix_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <deque>
#include <rakes/error.hpp>

#include "io/formats.hpp"
#include "io/market_entries.hpp"
#include "io/triplets.hpp"
#include "space/assembly.hpp"
#include "space/memory.hpp"
#include "space/rectangular.hpp"

namespace rakes::io {
namespace {

// Entries that rank 0 parses between two scatters: a few megabytes, which hides the latency.
constexpr std::int64_t batch_entries = std::int64_t{1} << 16;

/// What rank 0 learns from the start of a file and tells the others.
struct Outline {
  MatrixHeader header;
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
  space::check_mpi(MPI_Scatterv(batch.data(), counts.data(), starts.data(), type,
                                values.data() + old_size, count, type, 0, comm.raw()));
}

/// A file whose header has been read. The constructor, read() and assemble() are collective.
class MatrixFile {
 public:
  MatrixFile(const space::Comm& comm, std::string path, const ReadHooks& hooks, Storage storage,
             bool is_map = false)
      : comm_(comm), path_(std::move(path)), storage_(std::move(storage)), is_map_(is_map) {
    const Capacity capacity{std::nullopt,
                            1e6 * space::most_megabytes_per_rank(comm_) * comm_.size(),
                            hooks.check_order, comm_.size(), is_map};
    comm_.together([&] {
      if (comm_.rank() == 0) open(capacity);
    });
    comm_.broadcast(&outline_, 1);
    if (header().width > 0 && header().symmetry != MatrixHeader::Symmetry::general) {
      throw InputError(fmt::format("{}: a matrix of {} x {} cannot be {}", path_, header().size,
                                   header().width, symmetry_name(header().symmetry)));
    }
  }

  const std::string& path() const { return path_; }
  MatrixHeader& header() { return outline_.header; }
  bool holds_triplets() const { return outline_.header.format == MatrixHeader::Format::triplets; }

  /// Leaves each rank a share of the stored entries.
  void read() {
    if (outline_.splittable && comm_.size() > 1) {
      check_market_tally(outline_.header, read_ranges(), path_);
    } else {
      read_stream();
    }
    opened_.reader.reset();
  }

  Matrix assemble(std::vector<std::string>& warnings) {
    MatrixHeader& header = outline_.header;
    if (header.doubts.may_be_hermitian && storage_.symmetry) {
      header.doubts.may_be_hermitian = false;
      if (storage_.symmetry == MatrixHeader::Symmetry::hermitian)
        header.symmetry = *storage_.symmetry;
    }
    for (std::string& doubt : doubts_of(header, path_, storage_.option))
      warnings.push_back(std::move(doubt));
    comm_.together([&] { complete_entries(header, entries_); });
    space::Triplets entries{header.size,
                            header.is_complex(),
                            std::move(entries_.rows),
                            std::move(entries_.columns),
                            std::move(entries_.real),
                            std::move(entries_.imag)};
    // A map that is triangular raises no doubt.
    if (is_map_) return space::assemble(comm_, std::move(entries), header.columns());
    if (const auto doubt = settle_storage(comm_, storage_, path_, header, entries)) {
      warnings.push_back(*doubt);
    }
    return space::assemble(comm_, std::move(entries));
  }

 private:
  void open(const Capacity& capacity) {
    opened_ = open_matrix_file(path_, capacity);
    outline_.file_bytes = opened_.file_bytes;
    outline_.header = opened_.header();
    outline_.splittable = opened_.data_offset.has_value();
    outline_.data_offset = opened_.data_offset.value_or(0);
  }

  /// Saves the copying of vectors that grow. The length of the file caps what a header can claim.
  void reserve(std::int64_t stored_entries) {
    const MatrixHeader& header = outline_.header;
    if (header.layout == MatrixHeader::Layout::array) return;
    const std::size_t images = header.symmetry == MatrixHeader::Symmetry::general ? 1 : 2;
    const std::size_t count =
        images * static_cast<std::size_t>(std::min(stored_entries, outline_.file_bytes));
    entries_.rows.reserve(count);
    entries_.columns.reserve(count);
    entries_.real.reserve(count);
    if (header.is_complex()) entries_.imag.reserve(count);
  }

  /// Each rank parses a range of bytes, once a quick first pass has numbered the lines.
  MarketTally read_ranges() {
    const MatrixHeader& header = outline_.header;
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

    std::array<std::int64_t, 4> least{-tally.entries, -tally.last_line, tally.triangles.below,
                                      tally.triangles.above};
    space::check_mpi(MPI_Allreduce(MPI_IN_PLACE, least.data(), static_cast<int>(least.size()),
                                   MPI_INT64_T, MPI_MIN, comm_.raw()));
    return {-least[0], -least[1], {least[2], least[3]}};
  }

  /// Rank 0 parses batches and deals them out.
  void read_stream() {
    MatrixReader* const reader = opened_.reader.get();
    comm_.together([&] { reserve(outline_.header.entries / comm_.size()); });
    for (bool more = true; more;) {
      Entries batch;
      Entries& target = comm_.size() == 1 ? entries_ : batch;
      comm_.together([&] { more = reader != nullptr && reader->read(target, batch_entries); });
      if (comm_.size() == 1) continue;
      comm_.broadcast(&more, 1);
      scatter(comm_, batch.rows, MPI_INT64_T, entries_.rows);
      scatter(comm_, batch.columns, MPI_INT64_T, entries_.columns);
      scatter(comm_, batch.real, MPI_DOUBLE, entries_.real);
      scatter(comm_, batch.imag, MPI_DOUBLE, entries_.imag);
    }
    if (reader != nullptr) outline_.header = opened_.header();
    comm_.broadcast(&outline_, 1);
  }

  const space::Comm& comm_;
  std::string path_;
  Storage storage_;
  bool is_map_;
  OpenedMatrix opened_;  ///< on rank 0 only
  Outline outline_;
  Entries entries_;
};

/// Collective. The matrices of one or two files, of the same order.
std::vector<Matrix> read_all(const std::vector<MatrixFile*>& files, const ReadHooks& hooks) {
  // Triplets show their order only at their end. Any other file can wait until it is checked.
  std::vector<NamedHeader> headers;
  for (MatrixFile* file : files) {
    if (file->holds_triplets()) file->read();
    headers.push_back({&file->header(), file->path()});
  }
  std::vector<std::string> warnings = settle_triplets(headers);
  const NamedHeader& a = headers.front();
  for (const NamedHeader& b : headers) {
    if (a.header->size == b.header->size) continue;
    throw InputError(fmt::format("the sizes differ: {0} is {1} x {1}, but {2} is {3} x {3}", a.name,
                                 a.header->size, b.name, b.header->size));
  }
  std::vector<Matrix> matrices;
  for (MatrixFile* file : files) {
    if (!file->holds_triplets()) file->read();
    matrices.push_back(file->assemble(warnings));
    if (file->header().field == MatrixHeader::Field::pattern) {
      warnings.push_back(file->path() + " holds a pattern; each of its entries is taken as 1.");
    }
  }
  if (hooks.warn) std::for_each(warnings.begin(), warnings.end(), hooks.warn);
  return matrices;
}

}  // namespace

DescribedMatrix read_described_matrix(const space::Comm& comm, const std::string& path,
                                      const ReadHooks& hooks, const Storage& storage) {
  MatrixFile file(comm, path, hooks, storage);
  const Matrix matrix = read_all({&file}, hooks).front();
  return {matrix, file.header()};
}

DescribedMatrix read_map(const space::Comm& comm, const std::string& path, const ReadHooks& hooks) {
  MatrixFile file(comm, path, hooks, {std::nullopt, ""}, /*is_map=*/true);
  const Matrix matrix = read_all({&file}, hooks).front();
  return {matrix, file.header()};
}

Pencil read_pencil(const space::Comm& comm, const std::string& a_path,
                   const std::optional<std::string>& b_path, const ReadHooks& hooks,
                   const PencilStorage& storage) {
  if (!b_path) return {read_described_matrix(comm, a_path, hooks, storage.a).matrix};
  // Both headers come first, so that a wrong B is refused before a large A is read.
  MatrixFile a_file(comm, a_path, hooks, storage.a);
  MatrixFile b_file(comm, *b_path, hooks, storage.b);
  const auto matrices = read_all({&a_file, &b_file}, hooks);
  return {matrices[0], matrices[1]};
}

std::vector<Matrix> read_coefficients(const space::Comm& comm,
                                      const std::vector<std::string>& paths, const ReadHooks& hooks,
                                      const PencilStorage& storage) {
  std::deque<MatrixFile> opened;
  std::vector<MatrixFile*> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) {
    files.push_back(&opened.emplace_back(comm, path, hooks, files.empty() ? storage.a : storage.b));
  }
  return read_all(files, hooks);
}

}  // namespace rakes::io
