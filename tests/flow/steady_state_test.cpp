#include "flow/steady_state.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <rakes/error.hpp>

#include "flow/equations.hpp"
#include "support/message.hpp"
#include "support/world.hpp"

namespace rakes::flow {
namespace {

TEST(SteadyState, IsTheSameFromTheCoarserMeshAsFromRest) {
  const auto comm = test::world();
  for (const auto& [problem, viscosity] :
       {std::pair(Problem::cavity, 1.0 / 200), {Problem::obstacle, 1.0 / 200}}) {
    const Mesh mesh(problem, 1);
    const State nested = steady_state(comm, mesh, viscosity, Start::coarser_mesh);
    const State direct = steady_state(comm, mesh, viscosity, Start::rest);
    EXPECT_EQ(nested.size(), own_rows(comm, mesh).size());
    for (std::size_t k = 0; k < nested.size(); ++k) EXPECT_NEAR(nested[k], direct[k], 1e-11) << k;
  }
}

TEST(SteadyState, ReachesRoundingLevelFromCreepingFlowToLowViscosity) {
  const auto comm = test::world();
  const Mesh mesh(Problem::cavity, 0);
  for (const double viscosity : {1e3, 1.0, 1e-3}) {
    const State state = steady_state(comm, mesh, viscosity);
    EXPECT_LT(residual(comm, mesh, state, viscosity).relative_size, 1e-14);
  }
}

TEST(SteadyState, SaysHowFarContinuationCameWhenItStalls) {
  const std::string message =
      test::message_of<Error>([] { generate(test::world(), Problem::obstacle, 0, 1e-9); });
  EXPECT_NE(message.find("continuation stalled at 1/"), std::string::npos) << message;
}

TEST(SteadyState, NeedsAPositiveFiniteViscosity) {
  for (const double viscosity :
       {0.0, -1.0, std::numeric_limits<double>::infinity(), std::nan("")}) {
    EXPECT_THROW(generate(test::world(), Problem::cavity, 0, viscosity), InputError);
  }
}

}  // namespace
}  // namespace rakes::flow
