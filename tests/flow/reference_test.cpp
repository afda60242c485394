// Generated flows against the spectra under RAKES_DATA_DIR, which come from another assembly.
#include <cstdlib>
#include <fstream>

#include "flow/flow.hpp"
#include "spectrum.hpp"
#include "support/world.hpp"

namespace rakes::flow {
namespace {

void expect_reference(const std::string& name, std::optional<double> viscosity) {
  const char* data = std::getenv("RAKES_DATA_DIR");
  if (data == nullptr || *data == '\0') GTEST_SKIP() << "RAKES_DATA_DIR is not set";
  std::ifstream file(std::string(data) + "/flow/" + name);
  std::vector<std::complex<double>> expected(8);
  for (auto& value : expected) {
    double re = 0;
    double im = 0;
    ASSERT_TRUE(file >> re >> im) << name;
    value = {re, im};
  }
  test::expect_rightmost(generate(test::world(), Problem::obstacle, 1, viscosity), expected);
}

TEST(FlowReference, TheRefinedObstacleHasTheReferenceEigenvalues) {
  expect_reference("obstacle9512.eig", std::nullopt);
}

TEST(FlowReference, ContinuationPastTheBifurcationStaysOnTheReferenceBranch) {
  expect_reference("obstacle9512_nu200.eig", 1.0 / 200);
}

}  // namespace
}  // namespace rakes::flow
