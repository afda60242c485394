// The questions beyond eigs(), each on the Brusselator: a verdict, a sweep, gains and growth.

#include <Tpetra_Core.hpp>
#include <iostream>
#include <rakes/amplification.hpp>
#include <rakes/rakes.hpp>
#include <rakes/sweep.hpp>

#include "brusselator.hpp"

namespace {

rakes::Pencil pencil_at(double b) { return {brusselator::jacobian(b), brusselator::mass()}; }

void decide(const rakes::Pencil& pencil) {
  const rakes::StabilityResult result = rakes::stability(pencil);  // collective
  switch (result.verdict) {
    case rakes::Verdict::stable:
      std::cout << "Stable.\n";
      break;
    case rakes::Verdict::unstable:
      std::cout << "Unstable, with the eigenvalue " << result.pairs.front().value << '\n';
      break;
    case rakes::Verdict::marginal:
    case rakes::Verdict::inconclusive:
      std::cout << "Neither. " << result.coverage.statement << '\n';
      break;
  }
  for (const std::string& warning : result.warnings) std::cout << warning << '\n';
}

void sweep() {
  rakes::SweepOptions options;
  options.solver.count = 2;
  const rakes::SweepResult result = rakes::sweep(pencil_at, {4.8, 5.0, 5.2}, options);
  for (const rakes::SweepOnset& onset : result.onsets) {
    std::cout << "Onset at " << onset.parameter << ", frequency " << onset.frequency << '\n';
  }
}

void amplify(const rakes::Pencil& pencil) {
  const rakes::ResolventResult forced = rakes::resolvent(pencil, {1.0, 2.0, 3.0});
  for (const rakes::Gains& at : forced.frequencies) {
    if (at.has_converged) std::cout << "Gain " << at.gains[0] << " at " << at.omega << '\n';
  }

  const rakes::GrowthResult unforced = rakes::growth(pencil, {1.0});
  for (const rakes::Growth& at : unforced.times) {
    if (at.has_converged) std::cout << "Growth " << at.gain << " at " << at.time << '\n';
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const Tpetra::ScopeGuard scope(&argc, &argv);
  if (Tpetra::getDefaultComm()->getRank() != 0) std::cout.setstate(std::ios::failbit);
  decide(pencil_at(4.8));
  decide(pencil_at(5.5));
  sweep();
  amplify(pencil_at(4.8));
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
