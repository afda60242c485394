// A fault on the last rank alone must give every rank the same code and message.
#include <functional>
#include <limits>

#include "c/fixture.hpp"

namespace rakes::test {
namespace {

TEST_F(CInterface, RefusesBadRowsOnEveryRank) {
  const auto spoiled = [&](const char* words, const std::function<void(Rows&)>& spoil) {
    Rows rows;
    if (is_last_rank()) spoil(rows);
    refused(rows.make(&a), words);
    EXPECT_EQ(a, nullptr);
  };
  spoiled("'rows' must be from 0", [](Rows& r) { r.count = -1; });
  spoiled("'rows' must be from 0", [](Rows& r) { r.count = std::int64_t{1} << 62; });
  spoiled("'base' must be 0 or 1", [](Rows& r) { r.base = 2; });
  spoiled("must be the base 1, but it is 0", [](Rows& r) { r.base = 1; });
  spoiled("'scalar' must be", [](Rows& r) { r.scalar = 0; });
  spoiled("the offsets fall from 2 to 1", [](Rows& r) { r.offsets[2] = 1; });
  spoiled("has the column -1, outside 0 to", [](Rows& r) { r.columns[3] = -1; });
  spoiled("outside 0 to", [](Rows& r) { r.columns[3] = r.size; });
  spoiled("the column 4294967296", [](Rows& r) { r.columns[3] = std::int64_t{1} << 32; });
  spoiled("NaN or Inf", [](Rows& r) { r.values[5] = std::numeric_limits<double>::quiet_NaN(); });
  spoiled("NaN or Inf", [](Rows& r) { r.values[5] = std::numeric_limits<double>::infinity(); });
  spoiled("'offsets' is NULL", [](Rows& r) { r.offsets = std::vector<std::int64_t>(); });
  spoiled("'columns' is NULL", [](Rows& r) { r.columns = std::vector<std::int64_t>(); });
  spoiled("'values' is NULL", [](Rows& r) { r.values = std::vector<double>(); });
  refused(Rows().make(is_last_rank() ? nullptr : &a), "'matrix' is NULL");
  refused(Rows(0).make(&a), "no rows on any rank");
  Rows rows;
  rows.comm = MPI_COMM_NULL;
  refused(rows.make(&a), "MPI_COMM_NULL");
  refused(rakes_matrix_from_operator(MPI_COMM_WORLD, 3, RAKES_REAL, nullptr, nullptr, nullptr, &a),
          "'apply' is NULL");
}

TEST_F(CInterface, RefusesBadOptionsAndKeepsTheOldValue) {
  set("nev", "2");
  refused(rakes_options_set(options, "tolerance", "1e-8"), "did you mean 'tol'?");
  refused(rakes_options_set(options, "nev", "six"), "option 'nev': 'six'");
  refused(rakes_options_set(options, "nev", nullptr), "needs a value");
  refused(rakes_options_set_int(options, "nev", std::int64_t{1} << 40), "option 'nev'");
  refused(rakes_options_set_real(options, "nev", 2.5), "option 'nev'");
  refused(rakes_options_set_real(options, "tol", std::numeric_limits<double>::quiet_NaN()),
          "option 'tol'");
  refused(rakes_options_set(options, "left", "maybe"), "not true or false");
  refused(rakes_options_unset(options, "%s{}"), "unknown option '%s{}'");
  refused(rakes_options_unset(options, std::string(5000, 'x').c_str()), "unknown option 'xxx");
  refused(rakes_options_set_start_vectors(options, -1, 1, RAKES_REAL, nullptr), "negative");
  ok(Rows().make(&a));
  ok(solve());
  expect_values({-1, -2});
}

TEST_F(CInterface, RefusesBadQuestions) {
  ok(Rows().make(&a));
  set("tol", "2");
  refused(solve(), "tol must be");
  EXPECT_EQ(result, nullptr);
  set("tol", "1e-9");
  set("target", "1");
  refused(solve(rakes_stability), "target");
  ok(rakes_options_set_solver_parameter(options, "Maximum Iteration", "5"));
  refused(solve(), "did you mean \"Maximum Iterations\"");
  ok(rakes_options_set_solver_parameter(options, "Maximum Iteration", nullptr));
  const std::vector<double> ones(40, 1);
  ok(rakes_options_set_start_vectors(options, 1, is_last_rank() ? 39 : 40, RAKES_REAL,
                                     ones.data()));
  refused(solve(), "a start vector has 39 entries");
  ok(Rows(is_last_rank() ? 39 : 40).make(&b));
  refused(solve(), "A has 40 rows but B has 39");
}

TEST_F(CInterface, RefusesASingularPencil) {
  Rows rows;
  if (is_last_rank()) rows.values.back() = 0;
  ok(rows.make(&a));
  ok(rows.make(&b));
  refused(solve(), "singular");
}

TEST_F(CInterface, RefusesRanksThatDisagree) {
  if (world().size() == 1) GTEST_SKIP() << "it takes two";
  Rows rows;
  rows.scalar = is_last_rank() ? RAKES_COMPLEX : RAKES_REAL;
  refused(rows.make(&a), "real on some ranks and complex on others");
  ok(Rows().make(&a));
  refused(solve(is_last_rank() ? rakes_stability : rakes_eigs), "the ranks disagree");
  refused(rakes_eigs(a, is_last_rank() ? a : nullptr, options, &result), "the ranks disagree");
  if (is_last_rank()) set("nev", "3");
  refused(solve(), "nev = 3");

  set("nev", "3");
  const std::vector<std::int64_t> indices{0, 1};
  const double one = 1;
  ok(rakes_matrix_from_csr64(MPI_COMM_SELF, 1, 0, indices.data(), indices.data(), RAKES_REAL, &one,
                             &b));
  refused(solve(), "different communicators");
}

TEST_F(CInterface, RefusesNullHandles) {
  rakes_summary summary{};
  refused(solve(), "'a' is NULL");
  refused(rakes_options_create(nullptr), "'options' is NULL");
  refused(rakes_options_set(nullptr, "nev", "1"), "'options' is NULL");
  refused(rakes_options_set(options, nullptr, "1"), "'name' is NULL");
  refused(rakes_options_set_monitor(nullptr, nullptr, nullptr), "'options' is NULL");
  refused(rakes_result_summary(nullptr, &summary), "'result' is NULL");
  EXPECT_EQ(rakes_result_statement(nullptr), nullptr);
  ok(Rows().make(&a));
  refused(rakes_eigs(a, nullptr, nullptr, is_last_rank() ? nullptr : &result), "'result' is NULL");
}

TEST_F(CInterface, RefusesWhatAResultDoesNotHold) {
  ok(Rows().make(&a));
  ok(solve());
  rakes_pair pair{};
  std::vector<double> x(80);
  refused(rakes_result_pair(result, 6, &pair), "the result has 6 pair(s)");
  refused(rakes_result_pair(result, -1, &pair), "out of range");
  refused(rakes_result_pair(result, 0, nullptr), "'pair' is NULL");
  refused(rakes_result_vector(result, 0, 39, x.data()), "the array has 39");
  refused(rakes_result_vector(result, 0, 40, nullptr), "'x' is NULL");
  refused(rakes_result_left_vector(result, 0, 40, x.data()), "set the option 'left'");
  refused(rakes_result_pole(result, summary().pole_count, &pair.re, &pair.im), "out of range");
  EXPECT_EQ(rakes_result_warning(result, summary().warning_count), nullptr);
  EXPECT_EQ(rakes_result_note(result, -1), nullptr);
}

}  // namespace
}  // namespace rakes::test
