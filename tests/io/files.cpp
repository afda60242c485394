#include "files.hpp"

#include <zlib.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "space/assembly.hpp"

namespace rakes::test {

Scratch::Scratch(const space::Comm& comm)
    : comm_(comm), directory_(std::filesystem::temp_directory_path() / "rakes test XXXXXX") {
  comm_.together([&] {
    if (comm_.rank() == 0 && ::mkdtemp(directory_.data()) == nullptr) {
      throw Error("cannot make " + directory_);
    }
  });
  comm_.broadcast(directory_.data(), directory_.size());
}

Scratch::~Scratch() {
  MPI_Barrier(comm_.raw());
  std::error_code ignored;
  if (comm_.rank() == 0) std::filesystem::remove_all(directory_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& bytes) const {
  MPI_Barrier(comm_.raw());
  if (comm_.rank() == 0) std::ofstream(path(name), std::ios::binary) << bytes;
  MPI_Barrier(comm_.raw());
  return path(name);
}

std::string contents_of(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::string gzip(const std::string& bytes) {
  constexpr int gzip_wrapper = 16;
  z_stream stream{};
  deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + gzip_wrapper, MAX_MEM_LEVEL,
               Z_DEFAULT_STRATEGY);
  std::vector<Bytef> input(bytes.begin(), bytes.end());
  std::string packed(deflateBound(&stream, input.size()), '\0');
  stream.next_in = input.data();
  stream.avail_in = static_cast<uInt>(input.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

std::string replace_all(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

DenseMatrix dense_matrix(const space::Comm& comm, const Matrix& matrix) {
  const auto entries = space::local_triplets(matrix);
  DenseMatrix dense(static_cast<std::size_t>(entries.size * entries.size));
  for (std::size_t k = 0; k < entries.rows.size(); ++k) {
    dense[static_cast<std::size_t>(entries.rows[k] * entries.size + entries.columns[k])] +=
        std::complex<double>(entries.real[k], entries.is_complex ? entries.imag[k] : 0);
  }
  comm.sum(reinterpret_cast<double*>(dense.data()), 2 * dense.size());
  return dense;
}

}  // namespace rakes::test
