#include <cfenv>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "api/option_table.hpp"
#include "c/fixture.hpp"

namespace rakes::test {
namespace {

TEST_F(CInterface, GivesCertifiedValuesWithBothVectors) {
  ok(Rows().make(&a));
  ok(rakes_options_set_int(options, "nev", 3));
  set("left", nullptr);
  ok(solve());
  expect_values({-1, -2, -3});
  EXPECT_TRUE(summary().is_converged && summary().is_certified);
  EXPECT_EQ(summary().verdict, RAKES_NO_VERDICT);
  EXPECT_THAT(rakes_result_statement(result), testing::StartsWith("Certified"));

  const std::vector<Complex> x = whole(rakes_result_vector, 1);
  const std::vector<Complex> y = whole(rakes_result_left_vector, 1);
  EXPECT_NEAR(std::norm(x[0]) + std::norm(x[1]), 1, 1e-10);
  EXPECT_LT(std::abs(x[0] / x[1] + 0.25), 1e-9);
  EXPECT_LT(std::abs(y[0]), 1e-9);
  EXPECT_LT(std::abs(y[2] / y[1] - 0.25), 1e-9);
}

TEST_F(CInterface, TakesShortIndicesFromOneAndSumsRepeats) {
  const Rows rows;
  std::vector<std::int32_t> offsets{1};
  std::vector<std::int32_t> columns;
  for (std::int64_t i = 0; i < rows.count; ++i) {
    columns.insert(columns.end(), 2, static_cast<std::int32_t>(rows.first + i + 1));
    offsets.push_back(offsets.back() + 2);
  }
  const std::vector<double> ones(columns.size(), 1);
  ok(rows.make(&a));
  ok(rakes_matrix_from_csr32(MPI_COMM_WORLD, rows.count, 1, offsets.data(), columns.data(),
                             RAKES_REAL, ones.data(), &b));
  set("nev", "2");
  ok(solve());
  expect_values({-0.5, -1});
}

TEST_F(CInterface, TakesComplexEntries) {
  Rows rows;
  rows.scalar = RAKES_COMPLEX;
  for (const double value : std::exchange(rows.values, {})) {
    rows.values.insert(rows.values.end(), {value, 2 * value});
  }
  ok(rows.make(&a));
  set("nev", "1");
  ok(rakes_options_set_complex(options, "target", -3.1, -6));
  ok(solve());
  expect_values({{-3, -6}});
}

TEST_F(CInterface, LetsARankOwnNoRows) {
  if (is_last_rank()) {
    ok(Rows(50).make(&a));
  } else {
    const Rows none(0);
    ok(rakes_matrix_from_csr64(none.comm, 0, 0, nullptr, nullptr, RAKES_REAL, nullptr, &a));
  }
  set("nev", "2");
  set("dense", "never");
  ok(solve());
  expect_values({-1, -2});
  EXPECT_NEAR(std::abs(whole(rakes_result_vector, 0)[0]), 1, 1e-10);
}

TEST_F(CInterface, OutlivesTheCallersCommunicator) {
  MPI_Comm own = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, world().rank(), 0, &own);
  const std::vector<std::int64_t> indices{0, 1};
  const double value = world().rank() + 1;
  ok(rakes_matrix_from_csr64(own, 1, 0, indices.data(), indices.data(), RAKES_REAL, &value, &a));
  MPI_Comm_free(&own);
  set("nev", "1");
  ok(solve());
  expect_values({value});
}

TEST_F(CInterface, GivesEachVerdict) {
  for (const auto& [leader, verdict] :
       {std::pair{-0.5, RAKES_STABLE}, {0.5, RAKES_UNSTABLE}, {0.0, RAKES_MARGINAL}}) {
    Rows rows;
    if (rows.first == 0) rows.values[1] = leader;
    rakes_matrix_destroy(a);
    ok(rows.make(&a));
    ok(solve(rakes_stability));
    EXPECT_EQ(summary().verdict, verdict);
    expect_values({leader});
  }
}

TEST_F(CInterface, KnowsEveryOptionOfTheTable) {
  for (const api::OptionSpec& spec : api::option_table()) {
    ok(rakes_options_unset(options, std::string(spec.name).c_str()));
  }
}

TEST_F(CInterface, TakesOptionsBack) {
  ok(Rows().make(&a));
  set("nev", "1");
  set("no-certify", "true");
  set("dense", "never");
  ok(solve());
  EXPECT_FALSE(summary().is_certified);
  set("no-certify", "false");
  ok(rakes_options_unset(options, "nev"));
  ok(solve());
  EXPECT_TRUE(summary().is_certified);
  expect_values({-1, -2, -3, -4, -5, -6});
}

TEST_F(CInterface, StartsFromGivenVectorsAndFromADestroyedResult) {
  const Rows rows;
  ok(rows.make(&a));
  set("nev", "2");
  set("dense", "never");
  const std::vector<double> ones(static_cast<std::size_t>(rows.count), 1);
  ok(rakes_options_set_start_vectors(options, 1, rows.count, RAKES_REAL, ones.data()));
  ok(solve());
  expect_values({-1, -2});
  ok(rakes_options_set_start_vectors(options, 0, 0, RAKES_REAL, nullptr));
  ok(rakes_options_set_warm_start(options, result));
  ok(solve());
  expect_values({-1, -2});
}

TEST_F(CInterface, SaysWhyACheckpointWasNotWritten) {
  ok(Rows().make(&a));
  ok(solve());
  EXPECT_EQ(rakes_result_checkpoint_failure(result), nullptr);

  std::string folder = std::filesystem::temp_directory_path() / "rakes-XXXXXX";
  if (world().rank() == 0) {
    EXPECT_NE(mkdtemp(folder.data()), nullptr);
  }
  world().broadcast(folder.data(), folder.size());
  const auto remove_and_stop = [](void* context) {
    if (world().rank() == 0) std::filesystem::remove_all(static_cast<char*>(context));
    return 1;
  };
  ok(rakes_options_set_stop(options, remove_and_stop, folder.data()));
  set("checkpoint", (folder + "/state").c_str());
  set("dense", "never");
  ok(solve());
  EXPECT_THAT(rakes_result_checkpoint_failure(result), testing::HasSubstr(folder));
}

TEST_F(CInterface, LeavesTheCallersFloatingPointFlagsAlone) {
  ok(Rows().make(&a));
  std::feclearexcept(FE_ALL_EXCEPT);
  const int code = solve();
  EXPECT_EQ(std::fetestexcept(FE_ALL_EXCEPT), 0);
  ok(code);
}

}  // namespace
}  // namespace rakes::test
