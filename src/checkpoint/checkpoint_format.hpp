// The bytes of a checkpoint, as docs/formats.md describes them. No MPI.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

namespace rakes::checkpoint {

using Word = std::uint64_t;

inline constexpr Word checkpoint_version = 2;

/// The checksum of `count` words that are at `first`, `first` + 1, ... of their section. Those of
/// the pieces of a section add up to that of the whole, however it is cut.
Word checksum(const void* words, std::size_t count, Word first);

/// All that comes before the columns.
struct CheckpointHead {
  Word rows = 0;
  std::vector<double> state;
  /// One for each column of `rows` words. The first column holds the global indices.
  std::vector<Word> checksums;
  Word version = checkpoint_version;

  /// Where a column begins, in bytes; for checksums.size(), the length of the file.
  Word offset(std::size_t column) const;
};

std::vector<Word> encode(const CheckpointHead& head);

/// `read` fills a buffer with so many bytes from the start of a file of this length. Throws
/// space::Malformed, with a reason that can follow the name of the file.
CheckpointHead decode_head(Word length, const std::function<void(void*, std::size_t)>& read);

}  // namespace rakes::checkpoint
