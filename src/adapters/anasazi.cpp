// The solver manager: Anasazi's parameters in, and the output that they ask for.

#include <fmt/format.h>

#include <Teuchos_FancyOStream.hpp>
#include <algorithm>
#include <iostream>
#include <limits>
#include <rakes/anasazi.hpp>
#include <sstream>

#include "adapters/anasazi_problem.hpp"
#include "adapters/parameter_list.hpp"
#include "adapters/summary.hpp"
#include "shifted/timers.hpp"

namespace rakes {
namespace {

using adapters::RoleOfM;
using List = Teuchos::ParameterList;

template <class T>
T value_or(const List& list, const char* key, T otherwise, const char* expected) {
  if (!list.isParameter(key)) return otherwise;
  if (!list.isType<T>(key)) throw InputError(fmt::format("\"{}\" must be {}", key, expected));
  return list.get<T>(key);
}

RoleOfM role_in(const List& list) {
  constexpr const char* expected = R"("mass matrix" or "inner product")";
  const auto role = value_or<std::string>(list, "Role of M", "", expected);
  if (role.empty()) return RoleOfM::unstated;
  if (role == "mass matrix") return RoleOfM::mass_matrix;
  if (role == "inner product") return RoleOfM::inner_product;
  throw InputError(fmt::format(R"("Role of M" must be {}, but it is "{}")", expected, role));
}

/// Where Anasazi would print, and what.
class Output {
 public:
  explicit Output(const List& list)
      : verbosity_(list.isType<Anasazi::MsgType>("Verbosity")
                       ? list.get<Anasazi::MsgType>("Verbosity")
                       : value_or<int>(list, "Verbosity", Anasazi::Errors, "a sum of MsgType")),
        rank_(value_or<int>(list, "Output Processor", 0, "an int")),
        stream_(value_or<Teuchos::RCP<Teuchos::FancyOStream>>(list, "Output Stream", {},
                                                              "an RCP<FancyOStream>")) {}

  bool wants(Anasazi::MsgType type) const { return (verbosity_ & type) != 0; }

  /// A stream of the caller's chooses its own ranks.
  void print(int rank, const std::string& text) const {
    if (!stream_.is_null()) {
      *stream_ << text << std::flush;
    } else if (rank == rank_) {
      std::cout << text << std::flush;
    }
  }

 private:
  int verbosity_;
  int rank_;
  Teuchos::RCP<Teuchos::FancyOStream> stream_;
};

void refuse_other_orderings(const List& list) {
  const auto which = list.isType<std::string>("Which") ? list.get<std::string>("Which") : "";
  if (list.isParameter("Sort Manager") || which == "LI" || which == "SI") {
    throw InputError(
        R"(a "Sort Manager", and "Which" = "LI" or "SI", are not supported: give a "Region", or )"
        "set options().ordering");
  }
  // Beside a shift, these codes refer to the transformed operator.
  if (list.isParameter("Target") && (which == "LM" || which == "LR" || which == "SR")) {
    throw InputError(fmt::format(
        R"("Which" = "{}" with a "Target" is ambiguous: drop it to get the values nearest to the )"
        R"(target, or say "largest", "rightmost" or "leftmost")",
        which));
  }
}

/// An operator without entries is usually a spectral transformation already. Solving systems with
/// it would nest one solve in another, so it is only applied, as Anasazi does.
bool should_only_apply(const Pencil& pencil, const Options& options) {
  const bool is_standard = pencil.b().real().is_null() && pencil.b().real_operator().is_null();
  const bool asks_for_solves = !options.poles.empty() || options.target || options.region ||
                               !options.solver.empty() || !options.solver_parameters.is_null() ||
                               options.shifted_solver || options.preconditioner ||
                               options.pole_rule;
  return pencil.a().real().is_null() && is_standard && !asks_for_solves;
}

}  // namespace

AnasaziSolverManager::AnasaziSolverManager(Teuchos::RCP<Problem> problem, const List& parameters)
    : problem_(std::move(problem)) {
  if (problem_.is_null()) throw InputError("the eigenproblem is null");
  refuse_other_orderings(parameters);
  options_ =
      adapters::read_options(parameters,
                             {{"Verbosity", "Output Stream", "Output Processor", "Role of M"},
                              adapters::anasazi_tuning_keys()},
                             notes_);
  if (options_.arithmetic == Arithmetic::complex) {
    throw InputError(R"(Anasazi stores real vectors, so "Arithmetic" must be "auto")");
  }
  role_in(parameters);
  options_.timers = Output(parameters).wants(Anasazi::TimingDetails) || options_.timers;
  parameters_ = parameters;
}

Anasazi::ReturnType AnasaziSolverManager::solve() {
  if (!problem_->isProblemSet()) throw InputError("call setProblem() on the eigenproblem first");
  result_ = {};
  problem_->setSolution({});
  Options options = options_;
  if (parameters_.isParameter(adapters::count_key) && options.count != problem_->getNEV()) {
    throw InputError(fmt::format("\"{}\" is {}, but the problem's NEV is {}", adapters::count_key,
                                 options.count, problem_->getNEV()));
  }
  options.count = problem_->getNEV();

  std::vector<std::string> notes = notes_;
  const auto question = adapters::read_problem(*problem_, role_in(parameters_), notes);
  if (options.start_vectors.empty()) options.start_vectors = question.start_vectors;
  if (!options.which && !options.target && !options.region && !options.ordering) {
    if (problem_->isHermitian()) {
      throw InputError(R"(give "Which": Krylov-Schur takes it as "LM", but LOBPCG as "SR")");
    }
    options.which = Which::largest;
    notes.emplace_back(R"("Which" was not given, and is taken as "LM", as in Krylov-Schur.)");
  }
  if (should_only_apply(question.pencil, options)) {
    options.poles = {std::numeric_limits<double>::infinity()};
    if (options.certify) {
      notes.emplace_back(
          "The operator has no entries and was only applied, so there is no certificate.");
    }
  }
  const Output output(parameters_);
  if (output.wants(Anasazi::IterationDetails)) {
    options.monitor = [&](const Progress& now) {
      const auto converged = std::count_if(now.wanted.begin(), now.wanted.end(),
                                           [](const Estimate& e) { return e.has_converged; });
      output.print(question.rank,
                   fmt::format("rakes: pass {}, {} solves, {} of {} converged\n", now.pass,
                               now.counts.solves, converged, options.count));
      if (options_.monitor) options_.monitor(now);
    };
  }

  result_ = eigs(question.pencil, options);
  result_.warnings.insert(result_.warnings.end(), notes.begin(), notes.end());
  problem_->setSolution(adapters::solution_of(*problem_, result_.pairs, options.tolerance));

  std::ostringstream text;
  if (output.wants(Anasazi::FinalSummary)) adapters::print_values(result_, text);
  if (output.wants(Anasazi::Warnings)) adapters::print_warnings(result_, options, text);
  if (output.wants(Anasazi::TimingDetails)) {
    text << fmt::format("rakes: {:.3g} s, of which {:.3g} s factorising and {:.3g} s solving\n",
                        result_.seconds.total, result_.seconds.factorizations,
                        result_.seconds.solves);
  }
  if (text.tellp() > 0) output.print(question.rank, text.str());
  return adapters::is_complete(result_, options) ? Anasazi::Converged : Anasazi::Unconverged;
}

Teuchos::Array<Teuchos::RCP<Teuchos::Time>> AnasaziSolverManager::getTimers() const {
  if (!options_.timers) return {};
  using shifted::Phase;
  return Teuchos::tuple(timer_of(Phase::total), timer_of(Phase::factorizations),
                        timer_of(Phase::solves));
}

}  // namespace rakes
