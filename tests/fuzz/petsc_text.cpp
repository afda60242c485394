#include "reader_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using Format = rakes::io::MatrixHeader::Format;
  return rakes::test::check_reader(data, size, {Format::petsc_ascii, Format::petsc_matlab});
}
