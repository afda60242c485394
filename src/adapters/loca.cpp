// The eigensolver strategy for LOCA.
//
// For a model f(dx/dt, x) = 0, LOCA's Jacobian is J = df/dx and its mass matrix M = -df/d(dx/dt),
// so a mode grows if J z = lambda M z has Re lambda > 0, whichever sign f is written with.

#include <LOCA_TimeDependent_AbstractGroup.H>
#include <NOX_Abstract_MultiVector.H>
#include <NOX_Thyra_Group.H>
#include <NOX_Utils.H>
#include <fmt/format.h>

#include <Thyra_TpetraLinearOp.hpp>
#include <Thyra_TpetraVector.hpp>
#include <rakes/loca.hpp>

#include "adapters/parameter_list.hpp"
#include "adapters/summary.hpp"
#include "space/tpetra.hpp"

namespace rakes {
namespace {

using Group = NOX::Abstract::Group;
using Node = space::Map::node_type;
using ThyraOperator = Thyra::TpetraLinearOp<double, space::LocalId, space::GlobalId, Node>;
using ThyraVector = Thyra::TpetraVector<double, space::LocalId, space::GlobalId, Node>;

constexpr const char* warm_start_key = "Warm Start";
constexpr const char* strategy_name = "rakes";

/// LOCA keeps its own entries in the list, and those of its Anasazi strategy may be left over.
adapters::ForeignKeys foreign_keys(const Teuchos::ParameterList& list) {
  adapters::ForeignKeys keys{{warm_start_key, "Method", "Save Eigen Data Method"},
                             adapters::anasazi_tuning_keys()};
  for (const char* key : {"User-Defined Name", "User-Defined Save Eigen Data Name"}) {
    keys.handled.emplace_back(key);
    if (list.isType<std::string>(key)) keys.handled.push_back(list.get<std::string>(key));
  }
  keys.idle.insert(keys.idle.end(),
                   {"Operator", "Shift", "Cayley Pole", "Cayley Zero", "Sorting Order", "Symmetric",
                    "Verbosity", "Normalize Eigenvectors with Mass Matrix"});
  return keys;
}

/// The matrix that the group last computed. It has one for both J and M.
Matrix::Part matrix_in(const NOX::Thyra::Group& group) {
  const auto* wrapper = dynamic_cast<const ThyraOperator*>(group.getJacobianOperator().get());
  Matrix::Part matrix;
  if (wrapper != nullptr) {
    matrix = Teuchos::rcp_dynamic_cast<const space::CrsMatrix>(wrapper->getConstTpetraOperator());
  }
  if (matrix.is_null()) {
    throw InputError("the model's W is not a Tpetra::CrsMatrix: override pencil_of()");
  }
  if (!matrix->isFillComplete()) throw InputError("the model must leave W fill-complete");
  return matrix;
}

/// A model may fail on some ranks only.
void require_ok(Group::ReturnType status, const NOX::Thyra::Group& group, const char* name) {
  const int failed_here = status == Group::Ok ? 0 : 1;
  int failed = 0;
  Teuchos::reduceAll(*matrix_in(group)->getComm(), Teuchos::REDUCE_MAX, 1, &failed_here, &failed);
  if (failed != 0) throw Error(fmt::format("the group could not compute its {}", name));
}

void copy_into(NOX::Abstract::Vector& column, const Tpetra::Vector<>& source) {
  auto* nox = dynamic_cast<NOX::Thyra::Vector*>(&column);
  auto* thyra = nox != nullptr ? dynamic_cast<ThyraVector*>(&nox->getThyraVector()) : nullptr;
  if (thyra == nullptr || !thyra->getTpetraVector()->getMap()->isSameAs(*source.getMap())) {
    throw InputError("the group's vectors must be Thyra's Tpetra vectors on the pencil's map");
  }
  thyra->getTpetraVector()->assign(source);
}

/// The mesh may have been adapted since.
bool fits(const std::vector<Eigenpair>& pairs, const Matrix& a) {
  const auto map =
      a.real().is_null() ? a.real_operator()->getDomainMap() : a.real()->getDomainMap();
  return !pairs.empty() && pairs.front().vector.real->getMap()->isSameAs(*map);
}

}  // namespace

LocaEigensolver::LocaEigensolver(const LOCA::GlobalData& global_data,
                                 const Teuchos::ParameterList& eigensolver)
    : output_(global_data.locaUtils),
      options_(adapters::read_options(eigensolver, foreign_keys(eigensolver), notes_)),
      uses_warm_starts_(adapters::read_switch(eigensolver, warm_start_key)) {}

Teuchos::RCP<LocaEigensolver> LocaEigensolver::attach(const LOCA::GlobalData& global_data,
                                                      Teuchos::ParameterList& stepper) {
  auto strategy = Teuchos::rcp(new LocaEigensolver(global_data, stepper.sublist("Eigensolver")));
  attach_own(strategy, stepper);
  return strategy;
}

void LocaEigensolver::attach_own(const Teuchos::RCP<LocaEigensolver>& strategy,
                                 Teuchos::ParameterList& stepper) {
  Teuchos::ParameterList& list = stepper.sublist("Eigensolver");
  stepper.set("Compute Eigenvalues", true);
  list.set("Method", "User-Defined");
  list.set("User-Defined Name", strategy_name);
  // LOCA looks for exactly this type.
  list.set<Teuchos::RCP<LOCA::Eigensolver::AbstractStrategy>>(strategy_name, strategy);
}

Pencil LocaEigensolver::pencil_of(Group& group) const {
  const auto* thyra = dynamic_cast<const NOX::Thyra::Group*>(&group);
  if (thyra == nullptr) throw InputError("the group is not a NOX::Thyra::Group");
  const auto arguments = thyra->getModel()->createInArgs();
  Matrix mass;
  // Asked for M, LOCA gives J again if the model takes no alpha. Such a model is dx/dt = f(x).
  if (arguments.supports(Thyra::ModelEvaluatorBase::IN_ARG_alpha)) {
    auto* transient = dynamic_cast<LOCA::TimeDependent::AbstractGroup*>(&group);
    if (transient == nullptr || !arguments.supports(Thyra::ModelEvaluatorBase::IN_ARG_beta)) {
      throw InputError("a mass matrix needs a LOCA::Thyra::Group, and a model that takes beta");
    }
    require_ok(transient->computeShiftedMatrix(0, 1), *thyra, "mass matrix");
    mass = Teuchos::rcp(new space::CrsMatrix(*matrix_in(*thyra), Teuchos::Copy));
  }
  // Last, so that the stepper finds J in the group.
  require_ok(group.computeJacobian(), *thyra, "Jacobian");
  return {matrix_in(*thyra), mass};
}

Group::ReturnType LocaEigensolver::computeEigenvalues(
    Group& group, Teuchos::RCP<std::vector<double>>& real_values,
    Teuchos::RCP<std::vector<double>>& imag_values,
    Teuchos::RCP<NOX::Abstract::MultiVector>& real_vectors,
    Teuchos::RCP<NOX::Abstract::MultiVector>& imag_vectors) {
  const Pencil pencil = pencil_of(group);
  Options options = options_;
  if (fits(last_pairs_, pencil.a())) options.warm_start = last_pairs_;
  Result result = eigs(pencil, options);
  result.warnings.insert(result.warnings.end(), notes_.begin(), notes_.end());
  const bool is_complete = adapters::is_complete(result, options);
  // A step that lost a value must not hand that loss on.
  last_pairs_ = uses_warm_starts_ && is_complete ? result.pairs : std::vector<Eigenpair>();

  real_values = Teuchos::rcp(new std::vector<double>);
  imag_values = Teuchos::rcp(new std::vector<double>);
  const auto count = static_cast<int>(result.pairs.size());
  for (auto* vectors : {&real_vectors, &imag_vectors}) {
    *vectors = count > 0 ? group.getX().createMultiVector(count, NOX::ShapeCopy) : Teuchos::null;
  }
  for (int j = 0; j < count; ++j) {
    const Eigenpair& pair = result.pairs[static_cast<std::size_t>(j)];
    real_values->push_back(pair.value.real());
    imag_values->push_back(pair.value.imag());
    copy_into((*real_vectors)[j], *pair.vector.real);
    copy_into((*imag_vectors)[j], *pair.vector.imag);
  }

  if (!output_.is_null()) {
    adapters::print_values(result, output_->out(NOX::Utils::StepperIteration));
    adapters::print_warnings(result, options, output_->out(NOX::Utils::Warning));
  }
  if (observer_) {
    const auto* continued = dynamic_cast<const LOCA::MultiContinuation::AbstractGroup*>(&group);
    observer_(continued != nullptr ? continued->getParams() : LOCA::ParameterVector(), result);
  }
  return is_complete ? Group::Ok : Group::NotConverged;
}

}  // namespace rakes
