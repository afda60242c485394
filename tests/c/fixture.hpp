// Handles that free themselves, and a matrix with known eigenvalues.
#pragma once

#include <gmock/gmock.h>
#include <rakes.h>

#include <complex>
#include <vector>

#include "support/world.hpp"

namespace rakes::test {

using Complex = std::complex<double>;

/// This rank's rows of an upper bidiagonal matrix with the eigenvalues -1, -2, ...
struct Rows {
  explicit Rows(std::int64_t count = 40)
      : count(count), first(world().sum_before(count)), size(world().sum(count)) {
    for (std::int64_t row = first; row < first + count; ++row) {
      if (row + 1 < size) add(row + 1, 0.25);
      add(row, diagonal(row));
      offsets.push_back(static_cast<std::int64_t>(columns.size()));
    }
  }

  static double diagonal(std::int64_t row) { return -1 - static_cast<double>(row); }

  void add(std::int64_t column, double value) {
    columns.push_back(column);
    values.push_back(value);
  }

  int make(rakes_matrix** matrix) const {
    return rakes_matrix_from_csr64(comm, count, base, offsets.data(), columns.data(), scalar,
                                   values.data(), matrix);
  }

  std::int64_t count;
  std::int64_t first;
  std::int64_t size;
  MPI_Comm comm = MPI_COMM_WORLD;
  int base = 0;
  int scalar = RAKES_REAL;
  std::vector<std::int64_t> offsets{0};
  std::vector<std::int64_t> columns;
  std::vector<double> values;
};

inline bool is_last_rank() { return world().rank() == world().size() - 1; }

class CInterface : public testing::Test {
 protected:
  CInterface() { rakes_options_create(&options); }
  ~CInterface() override {
    rakes_result_destroy(result);
    rakes_options_destroy(options);
    rakes_matrix_destroy(b);
    rakes_matrix_destroy(a);
  }

  static void ok(int code) { EXPECT_EQ(code, RAKES_OK) << rakes_last_error(); }

  static void refused(int code, const char* words, int expected = RAKES_ERROR_INPUT) {
    EXPECT_EQ(code, expected) << words;
    EXPECT_THAT(rakes_last_error(), testing::HasSubstr(words));
  }

  void set(const char* name, const char* value) { ok(rakes_options_set(options, name, value)); }

  int solve(decltype(&rakes_eigs) question = rakes_eigs) {
    rakes_result_destroy(result);
    return question(a, b, options, &result);
  }

  rakes_summary summary() const {
    rakes_summary summary{};
    ok(rakes_result_summary(result, &summary));
    return summary;
  }

  void expect_values(const std::vector<Complex>& values) const {
    ASSERT_EQ(summary().count, static_cast<std::int64_t>(values.size()));
    std::int64_t index = 0;
    for (const Complex value : values) {
      rakes_pair pair{};
      ok(rakes_result_pair(result, index++, &pair));
      EXPECT_LT(std::abs(Complex(pair.re, pair.im) - value), 1e-8) << pair.re << ", " << pair.im;
    }
  }

  /// All the entries of a vector, on every rank.
  std::vector<Complex> whole(decltype(&rakes_result_vector) read, std::int64_t index) const {
    const rakes_summary sizes = summary();
    std::vector<Complex> x(static_cast<std::size_t>(sizes.size));
    auto* doubles = reinterpret_cast<double*>(x.data());
    ok(read(result, index, sizes.rows, doubles + 2 * world().sum_before(sizes.rows)));
    world().sum(doubles, 2 * x.size());
    return x;
  }

  rakes_matrix* a = nullptr;
  rakes_matrix* b = nullptr;
  rakes_options* options = nullptr;
  rakes_result* result = nullptr;
};

}  // namespace rakes::test
