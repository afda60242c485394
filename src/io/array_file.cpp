#include "io/array_file.hpp"

#include <fmt/format.h>

#include <rakes/error.hpp>

#include "io/matlab.hpp"
#include "io/npy.hpp"
#include "io/npz.hpp"
#include "io/seekable_file.hpp"

namespace rakes::io {

using Format = MatrixHeader::Format;

std::optional<Format> array_format(Lookahead& input) {
  if (input.has(npy_mark)) return Format::npy;
  if (input.has("PK\x03\x04") || input.has("PK\x05\x06")) return Format::npz;
  if (is_matlab_file(input)) return Format::matlab;
  return std::nullopt;
}

void read_array(ArrayFile file, ArrayTaker& taker) {
  const auto format = array_format(*file.bytes);
  if (format == Format::matlab) return read_matlab(file, taker);
  if (format == Format::npz) {
    const SeekableFile whole(*file.bytes, file.plain_path, taker.memory_bytes());
    return read_npz(ZipArchive(whole.path()), file.variable, taker);
  }
  if (!file.variable.empty()) throw InputError("the file holds one array; give no name");
  NpyArray array(std::move(file.bytes), file.length);
  read_dense(array, taker);
}

void blame_file(const std::string& name, const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace rakes::io
