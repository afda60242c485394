#include "checkpoint/checkpoint_format.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <string>

#include "space/archive.hpp"
#include "space/hash.hpp"

namespace rakes::checkpoint {
namespace {

/// "RAKESCKP", read as a little-endian word.
constexpr Word magic = 0x504b4353454b4152U;

/// The words that open the file.
enum Field : std::size_t { signature, version, rows, state_length, columns, opening_checksum, end };

Word head_words(Word state_length, Word columns) { return end + state_length + columns + 1; }

}  // namespace

Word checksum(const void* words, std::size_t count, Word first) {
  Word sum = 0;
  for (std::size_t i = 0; i < count; ++i) {
    Word word = 0;
    std::memcpy(&word, static_cast<const char*>(words) + i * sizeof word, sizeof word);
    sum += space::mix(word ^ space::mix(first + i));
  }
  return sum;
}

Word CheckpointHead::offset(std::size_t column) const {
  return sizeof(Word) * (head_words(state.size(), checksums.size()) + column * rows);
}

std::vector<Word> encode(const CheckpointHead& head) {
  std::vector<Word> words{magic, head.version, head.rows, head.state.size(), head.checksums.size()};
  words.push_back(checksum(words.data(), words.size(), 0));
  for (const double number : head.state) std::memcpy(&words.emplace_back(), &number, sizeof number);
  words.insert(words.end(), head.checksums.begin(), head.checksums.end());
  words.push_back(checksum(words.data(), words.size(), 0));
  return words;
}

CheckpointHead decode_head(Word length, const std::function<void(void*, std::size_t)>& read) {
  if (length == 0) throw space::Malformed("it is empty");
  std::array<Word, end> opening{};
  const auto present = static_cast<std::size_t>(std::min<Word>(length, sizeof opening));
  read(opening.data(), present);
  if (std::memcmp(opening.data(), &magic, std::min(present, sizeof magic)) != 0) {
    throw space::Malformed("it is not a checkpoint of rakes");
  }
  if (present < sizeof opening) throw space::Malformed("it is truncated");
  if (opening[opening_checksum] != checksum(opening.data(), opening_checksum, 0)) {
    throw space::Malformed("it is corrupt: the checksum of its first words is wrong");
  }
  if (opening[version] == 0 || opening[version] > checkpoint_version) {
    throw space::Malformed("it has format version " + std::to_string(opening[version]) +
                           ", which needs a later rakes");
  }

  const Word available = length / sizeof(Word);
  if (opening[rows] == 0 || opening[columns] == 0) throw space::Malformed("it has no vectors");
  if (opening[state_length] > available || opening[columns] > available / opening[rows]) {
    throw space::Malformed("it is truncated");
  }
  const Word in_head = head_words(opening[state_length], opening[columns]);
  const Word expected = in_head + opening[columns] * opening[rows];
  if (expected > available) throw space::Malformed("it is truncated");
  if (expected * sizeof(Word) != length)
    throw space::Malformed("it is corrupt: bytes follow its end");

  std::vector<Word> words(in_head);
  read(words.data(), words.size() * sizeof(Word));
  if (words.back() != checksum(words.data(), words.size() - 1, 0)) {
    throw space::Malformed("it is corrupt: the checksum of its state is wrong");
  }
  CheckpointHead head{
      opening[rows], std::vector<double>(opening[state_length]), {}, opening[version]};
  const Word* next = words.data() + end;
  for (double& number : head.state) std::memcpy(&number, next++, sizeof number);
  head.checksums.assign(next, next + opening[columns]);
  return head;
}

}  // namespace rakes::checkpoint
