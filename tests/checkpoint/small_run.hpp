// The pencil and the question of the stored checkpoints, which are also the fuzzer's seeds. They
// must not change.
#pragma once

#include <algorithm>
#include <cstring>
#include <rakes/rakes.hpp>

#include "checkpoint/checkpoint_format.hpp"
#include "space/assembly.hpp"

namespace rakes::test {

/// Collective. Upper triangular, with the eigenvalues -1, -2, ..., -40.
inline Pencil small_pencil(const space::Comm& comm) {
  space::Triplets entries;
  entries.size = 40;
  for (std::int64_t i = 0; comm.rank() == 0 && i < entries.size; ++i) {
    entries.rows.insert(entries.rows.end(), {i, i / 2});
    entries.columns.insert(entries.columns.end(), {i, i});
    entries.real.insert(entries.real.end(), {-static_cast<double>(i + 1), i > 0 ? 0.25 : 0});
  }
  return {space::assemble(comm, entries)};
}

inline Options small_question(const std::string& checkpoint) {
  Options options;
  options.count = 2;
  options.target = 0;
  options.max_basis = 9;
  options.checkpoint = checkpoint;
  options.resume = true;
  return options;
}

/// Follows the format as docs/formats.md gives it, as far as the bytes do.
inline std::string with_right_checksums(std::string bytes) {
  using checkpoint::checksum;
  using checkpoint::Word;
  std::vector<Word> words(bytes.size() / sizeof(Word));
  if (words.size() < 7) return bytes;
  std::memcpy(words.data(), bytes.data(), words.size() * sizeof(Word));
  words[5] = checksum(words.data(), 5, 0);
  const Word rows = words[2];
  const Word columns = words[4];
  const Word sums = 6 + words[3];
  const Word body = sums + columns + 1;
  if (std::max({rows, words[3], columns}) <= words.size() &&
      body + rows * columns <= words.size()) {
    for (Word j = 0; j < columns; ++j)
      words[sums + j] = checksum(words.data() + body + j * rows, rows, 0);
    words[body - 1] = checksum(words.data(), body - 1, 0);
  }
  std::memcpy(bytes.data(), words.data(), words.size() * sizeof(Word));
  return bytes;
}

}  // namespace rakes::test
