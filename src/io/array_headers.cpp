#include "io/array_headers.hpp"

#include <fmt/format.h>
#include <matio.h>

#include <rakes/error.hpp>

#include "io/npy.hpp"

namespace rakes::io {
namespace {

template <class Number>
std::string bytes_of(Number number) {
  return {reinterpret_cast<const char*>(&number), sizeof number};
}

std::string words(std::int64_t first, std::int64_t second) {
  return bytes_of(static_cast<std::uint32_t>(first)) + bytes_of(static_cast<std::uint32_t>(second));
}

MatlabFrame array_frame(std::string name, std::int64_t rows, std::int64_t columns) {
  constexpr std::int64_t tag_bytes = 8;
  const std::int64_t part_bytes = rows * columns * static_cast<std::int64_t>(sizeof(double));
  std::string head = words(MAT_T_UINT32, tag_bytes) +
                     words(int{MAT_C_DOUBLE} | int{MAT_F_COMPLEX}, 0) +
                     words(MAT_T_INT32, tag_bytes) + words(rows, columns) +
                     words(MAT_T_INT8, static_cast<std::int64_t>(name.size()));
  name.resize((name.size() + tag_bytes - 1) / tag_bytes * tag_bytes);
  head += name;
  const std::int64_t bytes = static_cast<std::int64_t>(head.size()) + 2 * (tag_bytes + part_bytes);
  if (bytes > INT32_MAX || rows > INT32_MAX) {
    throw Error(
        fmt::format("{} vectors of {} rows exceed the 2 GiB of a variable in a .mat file; "
                    "write an .npy file",
                    columns, rows));
  }
  const std::string part = words(MAT_T_DOUBLE, part_bytes);
  return {words(MAT_T_MATRIX, bytes) + head + part, part};
}

}  // namespace

std::string npy_header(std::int64_t rows, std::int64_t columns) {
  const bool is_little_endian = bytes_of(std::uint16_t{1})[0] == 1;
  std::string text = fmt::format("{{'descr': '{}c16', 'fortran_order': True, 'shape': ({}, {}), }}",
                                 is_little_endian ? '<' : '>', rows, columns);
  // The mark, the version, the length of the text and the text itself fill 128 bytes.
  constexpr std::size_t text_bytes = 128 - npy_mark.size() - 4;
  text.resize(text_bytes - 1, ' ');
  return std::string(npy_mark) + '\1' + '\0' + static_cast<char>(text_bytes) + '\0' + text + '\n';
}

MatlabFrame matlab_frame(const std::string& name, std::int64_t rows, const std::string& label_name,
                         const std::vector<std::complex<double>>& labels) {
  constexpr std::size_t text_bytes = 116;
  constexpr std::uint16_t byte_order = 'M' * 256 + 'I';
  std::string start = "MATLAB 5.0 MAT-file, written by rakes";
  start.resize(text_bytes, ' ');
  start += words(0, 0) + bytes_of(std::uint16_t{MAT_FT_MAT5}) + bytes_of(byte_order);

  const auto columns = static_cast<std::int64_t>(labels.size());
  const MatlabFrame values = array_frame(label_name, 1, columns);
  start += values.start;
  for (const auto value : labels) start += bytes_of(value.real());
  start += values.middle;
  for (const auto value : labels) start += bytes_of(value.imag());
  const MatlabFrame vectors = array_frame(name, rows, columns);
  return {start + vectors.start, vectors.middle};
}

}  // namespace rakes::io
