#include "checkpoint/checkpoint_file.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <system_error>

#include "space/assembly.hpp"
#include "space/lead.hpp"

namespace rakes::checkpoint {
namespace {

/// Collective. Runs local work, and words a failure of the system after `doing`.
template <class Failure, class Work>
void on_files(const space::Comm& comm, const std::string& doing, Work&& work) {
  comm.together([&] {
    try {
      work();
    } catch (const std::system_error& error) {
      throw Failure(doing + error.code().message());
    }
  });
}

void sum_over_ranks(const space::Comm& comm, Word* sums, std::size_t count) {
  space::check_mpi(MPI_Allreduce(MPI_IN_PLACE, sums, static_cast<int>(count), MPI_UINT64_T, MPI_SUM,
                                 comm.raw()));
}

/// Collective. Rank 0 makes the file that will replace the one at `path`, and every rank opens it.
template <class Failure>
struct NewFile {
  NewFile(const space::Comm& comm, const std::string& path)
      : doing(fmt::format("cannot write the checkpoint {}: ", path)) {
    std::string name;
    on_files<Failure>(comm, doing, [&] {
      if (comm.rank() != 0) return;
      replacement = std::make_unique<Replacement>(path);
      name = replacement->path();
    });
    space::broadcast(comm, name);
    on_files<Failure>(comm, doing + "every rank must reach it: ", [&] {
      file = std::make_unique<SharedFile>(name, SharedFile::Access::write);
    });
  }

  std::string doing;
  std::unique_ptr<Replacement> replacement;  ///< on rank 0
  std::unique_ptr<SharedFile> file;
};

}  // namespace

void check_checkpoint_path(const space::Comm& comm, const std::string& path) {
  const NewFile<InputError> trial(comm, path);
}

void write_checkpoint(const space::Layout& layout, const std::string& path,
                      std::vector<double> state, const std::vector<const double*>& columns) {
  const space::Comm& comm = layout.comm();
  NewFile<Error> next(comm, path);
  const auto rows = static_cast<std::size_t>(layout.local_size());
  const auto first = static_cast<Word>(comm.sum_before(layout.local_size()));
  space::broadcast(comm, state);
  CheckpointHead head{static_cast<Word>(layout.size()), std::move(state),
                      std::vector<Word>(columns.size() + 1)};

  on_files<Error>(comm, next.doing, [&] {
    if (next.replacement) next.replacement->remove_abandoned();
    std::vector<std::int64_t> ids(rows);
    for (std::size_t i = 0; i < rows; ++i) ids[i] = layout.global_id(static_cast<space::Index>(i));
    for (std::size_t j = 0; j < head.checksums.size(); ++j) {
      const void* words = j == 0 ? static_cast<const void*>(ids.data()) : columns[j - 1];
      head.checksums[j] = checksum(words, rows, first);
      next.file->write(words, rows * sizeof(Word), head.offset(j) + first * sizeof(Word));
    }
    next.file->flush();
  });
  sum_over_ranks(comm, head.checksums.data(), head.checksums.size());
  on_files<Error>(comm, next.doing, [&] {
    if (!next.replacement) return;
    const std::vector<Word> words = encode(head);
    next.file->write(words.data(), words.size() * sizeof(Word), 0);
    next.file->flush();
    next.replacement->commit();
  });
}

bool checkpoint_exists(const space::Comm& comm, const std::string& path) {
  std::error_code ignored;
  return comm.any(comm.rank() == 0 && std::filesystem::status(path, ignored).type() !=
                                          std::filesystem::file_type::not_found);
}

CheckpointReader::CheckpointReader(const space::Layout& layout, const std::string& path)
    : comm_(layout.comm()) {
  on_files<InputError>(comm_, "", [&] {
    file_ = std::make_unique<SharedFile>(path, SharedFile::Access::read);
    if (comm_.rank() != 0) return;
    head_ = decode_head(file_->length(),
                        [&](void* bytes, std::size_t count) { file_->read(bytes, count, 0); });
  });
  comm_.broadcast(&head_.rows, 1);
  comm_.broadcast(&head_.version, 1);
  space::broadcast(comm_, head_.state);
  space::broadcast(comm_, head_.checksums);

  if (head_.rows != static_cast<Word>(layout.size())) {
    throw InputError(
        fmt::format("it is from another pencil, of order {}, not {}", head_.rows, layout.size()));
  }
  std::optional<space::RowImport> import =
      space::RowImport::plan(layout, read_share<std::int64_t>());
  if (!import) throw InputError("it is from another pencil, whose rows have other global indices");
  import_ = std::make_unique<space::RowImport>(std::move(*import));
}

/// This rank's even share of the next column, whoever wrote it.
template <class T>
std::vector<T> CheckpointReader::read_share() {
  if (columns_left() == 0) throw InputError("it has too few vectors");
  const auto first_row = [&](int rank) {
    return static_cast<Word>(
        space::first_row(static_cast<std::int64_t>(head_.rows), comm_.size(), rank));
  };
  const Word first = first_row(comm_.rank());
  std::vector<T> share;
  on_files<InputError>(comm_, "", [&] {
    share.resize(first_row(comm_.rank() + 1) - first);
    file_->read(share.data(), share.size() * sizeof(T),
                head_.offset(next_column_) + first * sizeof(T));
  });
  Word sum = checksum(share.data(), share.size(), first);
  sum_over_ranks(comm_, &sum, 1);
  if (sum != head_.checksums[next_column_]) {
    throw InputError(
        fmt::format("it is corrupt: the checksum of its column {} is wrong", next_column_));
  }
  ++next_column_;
  return share;
}

void CheckpointReader::read_column(double* local) {
  import_->run(read_share<double>().data(), local);
}

}  // namespace rakes::checkpoint
