// Counts what the ranks send, through MPI's profiling interface. It sees the calls from C and C++,
// so those of rakes and Tpetra; MUMPS calls from Fortran.

#include <gmock/gmock.h>

#include <utility>

#include "shifted/direct_solver.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace {

struct Traffic {
  std::int64_t reductions = 0;
  std::int64_t reduced_bytes = 0;
  std::int64_t broadcast_bytes = 0;
  std::int64_t sent_bytes = 0;  ///< to other ranks, one by one
};

Traffic traffic;

std::int64_t bytes_of(int count, MPI_Datatype type) {
  int size = 0;
  PMPI_Type_size(type, &size);
  return std::int64_t{count} * size;
}

void count_message(int count, MPI_Datatype type, int destination, MPI_Comm comm) {
  int rank = 0;
  PMPI_Comm_rank(comm, &rank);
  if (destination != rank) traffic.sent_bytes += bytes_of(count, type);
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {

int MPI_Allreduce(const void* in, void* out, int count, MPI_Datatype type, MPI_Op op,
                  MPI_Comm comm) {
  ++traffic.reductions;
  traffic.reduced_bytes += bytes_of(count, type);
  return PMPI_Allreduce(in, out, count, type, op, comm);
}

int MPI_Bcast(void* buffer, int count, MPI_Datatype type, int root, MPI_Comm comm) {
  traffic.broadcast_bytes += bytes_of(count, type);
  return PMPI_Bcast(buffer, count, type, root, comm);
}

int MPI_Send(const void* buffer, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm) {
  count_message(count, type, to, comm);
  return PMPI_Send(buffer, count, type, to, tag, comm);
}

int MPI_Isend(const void* buffer, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
              MPI_Request* request) {
  count_message(count, type, to, comm);
  return PMPI_Isend(buffer, count, type, to, tag, comm, request);
}

int MPI_Alltoallv(const void* in, const int* counts, const int* offsets, MPI_Datatype type,
                  void* out, const int* out_counts, const int* out_offsets, MPI_Datatype out_type,
                  MPI_Comm comm) {
  int size = 0;
  PMPI_Comm_size(comm, &size);
  for (int to = 0; to < size; ++to) count_message(counts[to], type, to, comm);
  return PMPI_Alltoallv(in, counts, offsets, type, out, out_counts, out_offsets, out_type, comm);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace rakes::test {
namespace {

using namespace std::complex_literals;

constexpr Index order = 4000;
constexpr std::size_t steps = 15;

/// The traffic between one look at the stop callback and the next, which is one step,
/// once the poles are factorised.
std::vector<Traffic> traffic_of_steps(const std::vector<Complex>& poles, int groups) {
  std::vector<Traffic> counted;
  Options options = iterating();
  options.target = -2;
  options.poles = poles;
  options.pole_groups = groups;
  if (shifted::has_mumps && groups == 1) options.solver = "mumps";
  options.max_basis = 200;
  options.stop = [&] {
    counted.push_back(std::exchange(traffic, {}));
    return counted.size() == steps + 2;
  };
  eigs({tridiagonal(order, 1, -2, 1).matrix()}, options);
  EXPECT_EQ(counted.size(), steps + 2);
  return {counted.begin() + 2, counted.end()};
}

/// Of one real column on one rank, rounded up.
std::int64_t column_bytes() { return 8 * (order / world().size() + 1); }

/// For steps that add so many real columns each. Only coefficients are summed, never a vector.
void expect_few_and_short_reductions(const std::vector<Traffic>& counted, int most, int columns) {
  std::int64_t vectors = 10;  // with room for those of the first steps
  for (const Traffic& step : counted) {
    vectors += columns;
    EXPECT_THAT(step.reductions, testing::AllOf(testing::Gt(0), testing::Le(most)));
    EXPECT_LE(step.reduced_bytes, step.reductions * vectors * columns * 8);
  }
}

TEST(Traffic, ARealStepTakesAtMostThreeReductionsWhateverTheRanksAndTheBasis) {
  const std::vector<Traffic> counted = traffic_of_steps({1}, 1);
  expect_few_and_short_reductions(counted, 3, 1);
  for (const Traffic& step : counted) {
    EXPECT_EQ(step.broadcast_bytes, 0);
    EXPECT_LE(world().sum(step.sent_bytes), 8 * (order + 2 * world().size()));
  }
}

TEST(Traffic, AComplexStepOfARealBasisTakesAtMostFour) {
  const std::vector<Traffic> counted = traffic_of_steps({-2.0 + 1i}, 1);
  expect_few_and_short_reductions(counted, 4, 2);
  for (const Traffic& step : counted) {
    EXPECT_LE(world().sum(step.sent_bytes), 16 * (order + 2 * world().size()));
  }
}

TEST(Traffic, AStepOnAGroupTakesAtMostTwoMoreAndMovesItsVectorThereAndBack) {
  if (world().size() == 1) GTEST_SKIP() << "needs two ranks";
  const std::vector<Traffic> counted = traffic_of_steps({1, -5}, 2);
  expect_few_and_short_reductions(counted, 3 + 2, 1);
  for (const Traffic& step : counted) {
    EXPECT_LE(world().sum(step.sent_bytes), 3 * world().size() * (column_bytes() + 16));
  }
}

TEST(Traffic, AWholeRunAveragesUnderEightReductionsASolve) {
  if (world().size() > 2) GTEST_SKIP() << "further ranks make the same collective calls";
  const Pencil pencil(tridiagonal(order, 1, -2, 1).matrix());
  Options options = iterating();
  options.count = 1;
  options.target = -2;
  options.poles = {-2.0 + 0.5i};
  options.max_basis = 40;
  options.max_restarts = 20;
  if (shifted::has_mumps) options.solver = "mumps";
  traffic = {};
  const Result result = eigs(pencil, options);
  EXPECT_EQ(result.counts.restarts, 20);
  EXPECT_LT(traffic.reductions, 8 * result.counts.solves);
  // A restart sends four matrices of the pair's size, and the two that it keeps.
  EXPECT_LT(traffic.broadcast_bytes, 20 * 8 * 8 * 40 * 40);
}

}  // namespace
}  // namespace rakes::test
