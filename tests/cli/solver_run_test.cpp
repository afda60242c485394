// The outcomes that no small input reaches reliably, from results made by hand.
#include "cli/solver_run.hpp"

#include <gtest/gtest.h>

#include "cli/summary.hpp"
#include "support/world.hpp"

namespace rakes::cli {
namespace {

Result result_with(Status status, bool requested, bool certified) {
  Result result;
  result.status = status;
  result.coverage.requested = requested;
  result.coverage.certified = certified;
  return result;
}

ExitCode exit_code_of(const Result& result) {
  const auto comm = test::world();
  Arguments arguments;
  arguments.set("--quiet", "");
  return SolverRun(comm, arguments).report(result, headline(result, {}), "");
}

TEST(SolverRun, IsIncompleteUnlessConvergedAndCertifiedAsAsked) {
  EXPECT_EQ(exit_code_of(result_with(Status::converged, true, true)), ExitCode::answered);
  EXPECT_EQ(exit_code_of(result_with(Status::converged, false, false)), ExitCode::answered);
  EXPECT_EQ(exit_code_of(result_with(Status::converged, true, false)), ExitCode::incomplete);
  EXPECT_EQ(exit_code_of(result_with(Status::not_converged, false, false)), ExitCode::incomplete);
}

TEST(Summary, SaysWhatIsUncertainAndEndsWithTheWarnings) {
  Result result = result_with(Status::converged, true, false);
  result.warnings = {"Mind the sign."};
  Options options;
  options.target = {-0.1, 2};
  EXPECT_EQ(headline(result, options),
            "Converged, but not certified: 0 eigenvalues, nearest to -0.1+2i first.");
  EXPECT_EQ(headline(StabilityResult{}).rfind("Inconclusive:", 0), 0U);
  const std::string text = details(result, 0);
  EXPECT_EQ(text.substr(text.find("Warning")), "Warning: Mind the sign.\n");
}

}  // namespace
}  // namespace rakes::cli
