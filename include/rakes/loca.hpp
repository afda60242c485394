#pragma once

/// \file
/// An eigensolver strategy for LOCA. Link `rakes::loca`.

#include <LOCA_Eigensolver_AbstractStrategy.H>
#include <LOCA_GlobalData.H>
#include <LOCA_Parameter_Vector.H>

#include <functional>
#include <rakes/rakes.hpp>
#include <string>
#include <utility>
#include <vector>

namespace rakes {

/// Gives LOCA's stepper the eigenvalues of J z = lambda M z at each step, for a group on Thyra and
/// Tpetra. See docs/trilinos.md.
class LocaEigensolver : public LOCA::Eigensolver::AbstractStrategy {
 public:
  /// Is told the continuation parameters and the result of each step, on every rank.
  using Observer = std::function<void(const LOCA::ParameterVector&, const Result&)>;

  /// Takes its options from LOCA's "Eigensolver" list, with the keys of options_from(). It prints
  /// what LOCA's "Output Information" asks for. Not collective, and throws as options_from() does.
  LocaEigensolver(const LOCA::GlobalData& global_data, const Teuchos::ParameterList& eigensolver);

  /// Makes a strategy, enters it in the "Stepper" list as the "User-Defined" method, and turns
  /// "Compute Eigenvalues" on. Call it before making the stepper. Not collective.
  static Teuchos::RCP<LocaEigensolver> attach(const LOCA::GlobalData& global_data,
                                              Teuchos::ParameterList& stepper);
  /// The same for a strategy that you have made, such as one of a derived class. Not collective.
  static void attach_own(const Teuchos::RCP<LocaEigensolver>& strategy,
                         Teuchos::ParameterList& stepper);

  /// What the list asked for, to which callbacks can be added. Not collective.
  Options& options() { return options_; }
  /// LOCA drops the status of a step and its certificate; the observer gets both. Not collective.
  void observe(Observer observer) { observer_ = std::move(observer); }

  /// Called by the stepper. Collective, and throws as eigs() does. It hands back the values that
  /// converged, with one column of each multivector for each; those are null if none did.
  /// Returns NotConverged unless all were found and, if that was asked for, certified.
  NOX::Abstract::Group::ReturnType computeEigenvalues(
      NOX::Abstract::Group& group, Teuchos::RCP<std::vector<double>>& real_values,
      Teuchos::RCP<std::vector<double>>& imag_values,
      Teuchos::RCP<NOX::Abstract::MultiVector>& real_vectors,
      Teuchos::RCP<NOX::Abstract::MultiVector>& imag_vectors) override;

 protected:
  /// The pencil (J, M) at the group's solution. Collective. Override it if the model's W is not a
  /// Tpetra::CrsMatrix.
  virtual Pencil pencil_of(NOX::Abstract::Group& group) const;

 private:
  Teuchos::RCP<const NOX::Utils> output_;
  std::vector<std::string> notes_;
  Options options_;
  bool uses_warm_starts_;
  std::vector<Eigenpair> last_pairs_;
  Observer observer_;
};

}  // namespace rakes
