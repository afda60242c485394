#include "samples.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>

namespace rakes::test {
namespace {

io::ParsedMatrix parsed(const std::string& bytes) {
  return io::parse_matrix(std::make_unique<io::MemorySource>(bytes), "m", {std::nullopt, 2e9});
}

}  // namespace

DenseMatrix parse(const std::string& bytes) { return dense_of(parsed(bytes)); }

std::vector<std::string> warnings_of(const std::string& bytes) { return parsed(bytes).warnings; }

DenseMatrix dense_of(const io::ParsedMatrix& matrix) {
  const auto& [header, entries, warnings] = matrix;
  DenseMatrix dense(static_cast<std::size_t>(header.size * header.size));
  for (std::size_t k = 0; k < entries.rows.size(); ++k) {
    dense[static_cast<std::size_t>(entries.rows[k] * header.size + entries.columns[k])] +=
        std::complex<double>(entries.real[k], header.is_complex() ? entries.imag[k] : 0);
  }
  return dense;
}

void expect_refusal(const std::string& bytes, const std::string& place, const std::string& cause) {
  const auto message = message_of([&] { parse(bytes); });
  EXPECT_TRUE(message.rfind(place, 0) == 0 && message.find(cause) != std::string::npos)
      << "wanted " << place << " and '" << cause << "' in: " << message;
}

std::string widen(const std::u32string& text, std::size_t width, bool little_endian) {
  std::string bytes;
  for (const char32_t character : text) {
    std::string unit;
    for (std::size_t k = 0; k < width; ++k) unit += static_cast<char>(character >> (8 * k));
    if (!little_endian) std::reverse(unit.begin(), unit.end());
    bytes += unit;
  }
  return bytes;
}

std::string big_endian(std::size_t width, const std::vector<std::int64_t>& integers,
                       const std::vector<double>& reals) {
  std::string bytes;
  const auto append = [&](std::uint64_t bits, std::size_t count) {
    while (count-- > 0) bytes += static_cast<char>(bits >> (8 * count));
  };
  for (const std::int64_t integer : integers) append(static_cast<std::uint64_t>(integer), width);
  for (const double real : reals) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &real, sizeof bits);
    append(bits, sizeof bits);
  }
  return bytes;
}

}  // namespace rakes::test
