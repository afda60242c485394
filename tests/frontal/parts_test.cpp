#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <numeric>
#include <rakes/error.hpp>
#include <set>

#include "frontal/ordering.hpp"
#include "frontal/tree.hpp"
#include "matrices.hpp"

namespace rakes::frontal::testing {
namespace {

TEST(Graph, MergesTheUnknownsOfAPointWithItsPressure) {
  Random random(1);
  Sparse<double> a = grid<double>(6, 8, true, random);
  const Graph graph = graph_of(a.compress());
  ASSERT_EQ(graph.size(), 36U);
  for (Id node = 0; node < graph.size(); ++node) EXPECT_EQ(graph.weight(node), 8U);
}

TEST(Analysis, ForecastsTheEntriesOfItsFrontsAndCoversTheFill) {
  Random random(2);
  for (const Id side : {3U, 9U, 20U}) {
    Sparse<double> a = grid<double>(side, 2, false, random);
    const Analysis analysis(a.compress(), {});
    std::vector<Id> positions(a.order());
    for (Id k = 0; k < a.order(); ++k) positions[analysis.unknowns[k]] = k;
    std::vector<std::set<Id>> below(a.order());
    for (Id i = 0; i < a.order(); ++i) {
      for (const auto& [j, value] : a.rows[i]) {
        if (positions[i] > positions[j]) below[positions[j]].insert(positions[i]);
      }
    }
    double entries = 0;
    for (Id f = 0; f < analysis.fronts.size(); ++f) {
      const auto [first, pivots, block] = analysis.fronts[f];
      const std::set<Id> border(analysis.borders[f].begin(), analysis.borders[f].end());
      entries += FrontCost(pivots, static_cast<double>(border.size())).entries;
      for (Id k = first; k < first + pivots; ++k) {
        for (const Id row : below[k]) {
          EXPECT_TRUE(row < first + pivots || border.count(row) == 1);
          if (row != *below[k].begin()) below[*below[k].begin()].insert(row);
        }
      }
    }
    EXPECT_EQ(entries, analysis.factor_entries);
  }
}

TEST(Team, RunsEveryTaskOnceAndPassesOnAFailure) {
  Team team(3);
  std::vector<int> calls(3);
  for (int round = 0; round < 100; ++round) team.run([&](std::size_t k) { ++calls[k]; });
  EXPECT_EQ(calls, std::vector(3, 100));
  const auto fail = [](std::size_t k) {
    if (k == 2) throw std::bad_alloc();
  };
  EXPECT_THROW(team.run(fail), std::bad_alloc);
  EXPECT_NO_THROW(team.run([](std::size_t) {}));
}

TEST(Storage, HandsOutAgainWhatWasGivenBack) {
  Storage storage;
  Storage::Buffer buffer = storage.take(1 << 20);
  const auto address = reinterpret_cast<std::uintptr_t>(buffer.get());
  buffer.reset();
  EXPECT_EQ(address % 64, 0U);
  EXPECT_EQ(reinterpret_cast<std::uintptr_t>(storage.take(1 << 19).get()), address);
}

TEST(OutOfMemory, IsAnErrorThatNamesIt) {
  Random random(3);
  Sparse<Complex> a = grid<Complex>(150, 3, false, random);
  const Pattern pattern = a.compress();
  const auto solver = std::make_shared<Solver>(pattern, Plan{});
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const rlim_t used = pages * static_cast<rlim_t>(::sysconf(_SC_PAGESIZE));
  if (used == 0 || used > rlim_t{1} << 40) GTEST_SKIP() << "no limit can be set under a sanitizer";
  rlimit before{};
  ::getrlimit(RLIMIT_AS, &before);
  const rlimit tight{used + (rlim_t{8} << 20), before.rlim_max};
  ::setrlimit(RLIMIT_AS, &tight);
  std::string message;
  try {
    const Lu<Complex> lu(solver, pattern, a.values.data());
  } catch (const Error& error) {
    message = error.what();
  }
  ::setrlimit(RLIMIT_AS, &before);
  EXPECT_NE(message.find("out of memory"), std::string::npos) << message;
}

}  // namespace
}  // namespace rakes::frontal::testing
