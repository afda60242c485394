#include "io/seekable_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <rakes/error.hpp>

#include "io/array_taker.hpp"

namespace rakes::io {
namespace {

std::string temporary_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

[[noreturn]] void fail(int code) {
  throw InputError(fmt::format("cannot unpack it in {}: {}; set TMPDIR to another folder",
                               temporary_folder(), std::strerror(code)));
}

}  // namespace

TemporaryFile::TemporaryFile()
    : path_(temporary_folder() + "/rakes-XXXXXX"), descriptor_(::mkstemp(path_.data())) {
  if (descriptor_ < 0) fail(errno);
}

TemporaryFile::~TemporaryFile() {
  ::close(descriptor_);
  ::unlink(path_.c_str());
}

void TemporaryFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const auto count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail(errno);
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

SeekableFile::SeekableFile(Lookahead& bytes, const std::optional<std::string>& plain_path,
                           double most_bytes) {
  if (plain_path) {
    path_ = *plain_path;
    return;
  }
  TemporaryFile& copy = copy_.emplace();
  path_ = copy.path();
  double total = 0;
  for (std::string_view block; !(block = bytes.peek(ByteSource::block_bytes)).empty();) {
    total += static_cast<double>(block.size());
    check_room("the unpacked file", total, most_bytes);
    copy.write(block);
    bytes.skip(block.size());
  }
}

}  // namespace rakes::io
