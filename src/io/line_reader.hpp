// Splits a stream into numbered lines, whether they end in LF, CRLF or CR. No MPI.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <rakes/error.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "io/byte_source.hpp"

namespace rakes::io {

/// Throws InputError("name:line: cause").
[[noreturn]] void fail_at(const std::string& name, std::int64_t line, std::string_view cause);

class LineReader {
 public:
  /// Stops a binary file from filling the memory. Matrix Market itself allows 1024.
  static constexpr std::size_t max_line_bytes = std::size_t{1} << 20;

  /// `offset` is the place in the file of the source's first byte.
  LineReader(std::unique_ptr<ByteSource> source, std::string name, std::int64_t offset = 0);

  /// The lines of a regular file that begin in the bytes [begin, end), where begin > 0. Ranges
  /// that tile a file give each line once. `lines_before` continues the numbering.
  static LineReader range(const std::string& path, std::int64_t begin, std::int64_t end,
                          std::int64_t lines_before);

  /// Gives the next line without its ending, valid until the next call. False at the end.
  bool next(std::string_view& line);

  const std::string& name() const { return name_; }
  /// Of the line last given, from 1.
  std::int64_t line_number() const { return line_number_; }
  /// False if the file ended within the line last given.
  bool line_was_ended() const { return line_was_ended_; }
  /// The place in the file of the next line.
  std::int64_t offset() const { return buffer_offset_ + static_cast<std::int64_t>(begin_); }

  /// Blames the line last given.
  [[noreturn]] void fail(std::string_view cause) const { fail_at(name_, line_number_, cause); }

 private:
  /// The first such character from begin_ on, or end_.
  std::size_t find(char character) const;
  void refill();

  std::unique_ptr<ByteSource> source_;
  std::string name_;
  std::vector<char> buffer_;  ///< doubles for a longer line
  std::int64_t buffer_offset_;
  std::int64_t stop_offset_ = std::numeric_limits<std::int64_t>::max();
  std::int64_t line_number_ = 0;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  // Remembered, so that the kind of ending that a file lacks is sought once a buffer.
  std::size_t next_lf_ = 0;
  std::size_t next_cr_ = 0;
  bool exhausted_ = false;
  bool line_was_ended_ = true;
};

/// Runs the work, and blames the line last given for the cause of an InputError.
template <class Work>
void blame_line(const LineReader& lines, const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    lines.fail(error.what());
  }
}

}  // namespace rakes::io
