#pragma once

/// \file
/// A solver manager for Anasazi. Link `rakes::anasazi`.

#include <AnasaziSolverManager.hpp>
#include <Teuchos_ParameterList.hpp>
#include <Tpetra_MultiVector_fwd.hpp>
#include <rakes/rakes.hpp>
#include <string>
#include <vector>

namespace rakes {

/// Takes the place of one of Anasazi's solver managers.
/// docs/trilinos.md says how the problem and the parameters are read.
class AnasaziSolverManager final
    : public Anasazi::SolverManager<double, Tpetra::MultiVector<>, Tpetra::Operator<>> {
 public:
  /// The kind of problem that it solves.
  using Problem = Anasazi::Eigenproblem<double, Tpetra::MultiVector<>, Tpetra::Operator<>>;

  /// The list may hold Anasazi's keys and those of options_from(). Any other key, or a request
  /// that rakes cannot meet, throws InputError. Not collective.
  AnasaziSolverManager(Teuchos::RCP<Problem> problem, const Teuchos::ParameterList& parameters);

  /// Solves, and sets the problem's solution. Collective, and throws as eigs() does.
  /// Converged means that all the values were found and, unless that is turned off, certified.
  Anasazi::ReturnType solve() override;

  /// The problem that was given. Not collective.
  const Problem& getProblem() const override { return *problem_; }
  /// The shifted solves of the last solve(). Not collective.
  int getNumIters() const override { return static_cast<int>(result_.counts.solves); }
  /// With Options::timers: the total, the factorisations and the solves. Not collective.
  Teuchos::Array<Teuchos::RCP<Teuchos::Time>> getTimers() const override;

  /// What the list asked for, to which callbacks can be added. The problem's NEV replaces `count`.
  /// Not collective.
  Options& options() { return options_; }
  /// The last solve() in full. Its warnings name whatever had no effect. Not collective.
  const Result& result() const { return result_; }

 private:
  Teuchos::RCP<Problem> problem_;
  Teuchos::ParameterList parameters_;
  std::vector<std::string> notes_;
  Options options_;
  Result result_;
};

}  // namespace rakes
