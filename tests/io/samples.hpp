// Matrix files made in memory, and the serial parsers on them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "files.hpp"
#include "io/formats.hpp"

namespace rakes::test {

DenseMatrix dense_of(const io::ParsedMatrix& matrix);

/// Parses the bytes as the file "m", with 2 GB of memory.
DenseMatrix parse(const std::string& bytes);
std::vector<std::string> warnings_of(const std::string& bytes);
/// Expects a message that starts with `place` and holds `cause`.
void expect_refusal(const std::string& bytes, const std::string& place, const std::string& cause);

/// As UTF-16 or UTF-32.
std::string widen(const std::u32string& text, std::size_t width, bool little_endian);

/// Big-endian integers of this many bytes, and then doubles.
std::string big_endian(std::size_t width, const std::vector<std::int64_t>& integers,
                       const std::vector<double>& reals = {});

constexpr std::int64_t petsc_matrix = 1211216;
constexpr std::int64_t petsc_vector = 1211214;

}  // namespace rakes::test
