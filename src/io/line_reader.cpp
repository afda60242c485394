#include "io/line_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <rakes/error.hpp>

namespace rakes::io {

void fail_at(const std::string& name, std::int64_t line, std::string_view cause) {
  throw InputError(fmt::format("{}:{}: {}", name, std::max<std::int64_t>(line, 1), cause));
}

LineReader::LineReader(std::unique_ptr<ByteSource> source, std::string name, std::int64_t offset)
    : source_(std::move(source)),
      name_(std::move(name)),
      buffer_(ByteSource::block_bytes),
      buffer_offset_(offset) {}

LineReader LineReader::range(const std::string& path, std::int64_t begin, std::int64_t end,
                             std::int64_t lines_before) {
  // The byte before the range belongs to a line of an earlier range, be it only its ending.
  LineReader lines(std::make_unique<FileSource>(path, begin - 1), path, begin - 1);
  std::string_view earlier_line;
  lines.next(earlier_line);
  lines.line_number_ = lines_before;
  lines.stop_offset_ = end;
  return lines;
}

bool LineReader::next(std::string_view& line) {
  if (offset() >= stop_offset_) return false;
  if (next_lf_ < begin_) next_lf_ = find('\n');
  if (next_cr_ < begin_) next_cr_ = find('\r');
  // A CR in the last byte may be the first half of a CRLF.
  while (!exhausted_ && next_lf_ == end_ && next_cr_ + 1 >= end_) refill();
  if (begin_ == end_) return false;

  const std::size_t ending = std::min(next_lf_, next_cr_);
  line = std::string_view(buffer_.data() + begin_, ending - begin_);
  const bool is_crlf = next_cr_ + 1 == next_lf_;
  begin_ = std::min(end_, ending + (is_crlf ? 2 : 1));
  line_was_ended_ = ending < end_;
  ++line_number_;
  return true;
}

std::size_t LineReader::find(char character) const {
  const std::string_view filled(buffer_.data(), end_);
  return std::min(filled.find(character, begin_), end_);
}

void LineReader::refill() {
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  buffer_offset_ = offset();
  end_ -= begin_;
  begin_ = 0;
  if (end_ == max_line_bytes) {
    fail_at(name_, line_number_ + 1,
            fmt::format("the line is longer than {} bytes; is this a text file?", max_line_bytes));
  }
  if (end_ == buffer_.size()) buffer_.resize(2 * end_);
  try {
    const std::size_t count = source_->read(buffer_.data() + end_, buffer_.size() - end_);
    exhausted_ = count == 0;
    end_ += count;
  } catch (const InputError& error) {
    fail_at(name_, line_number_ + 1, error.what());
  }
  next_lf_ = find('\n');
  next_cr_ = find('\r');
}

}  // namespace rakes::io
