#include "shifted/gmres.hpp"

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosOperator.hpp>
#include <Teuchos_oblackholestream.hpp>

#include "shifted/belos_vectors.hpp"

namespace rakes::shifted {
namespace {

using Vectors = Belos::MultiVec<double>;
using Operator = Belos::Operator<double>;
using Problem = Belos::LinearProblem<double, Vectors, Operator>;

class MapOperator final : public Operator {
 public:
  explicit MapOperator(LinearMap map) : map_(std::move(map)) {}

  void Apply(const Vectors& x, Vectors& y, Belos::ETrans) const override {
    for (int j = 0; j < x.GetNumberVecs(); ++j) {
      map_(BelosVectors::of(x).column(j), BelosVectors::of(y).column(j));
    }
  }

 private:
  LinearMap map_;
};

/// With the first guess zero.
Teuchos::RCP<Problem> problem_of(const RealSystem& system, const std::vector<double>& rhs) {
  const auto b =
      Teuchos::rcp(new BelosVectors(system.comm, system.order, static_cast<int>(rhs.size()), 1));
  std::copy(rhs.begin(), rhs.end(), b->column(0));
  const Teuchos::RCP<Vectors> x(b->Clone(1));
  x->MvInit(0);
  auto problem = Teuchos::rcp(new Problem(Teuchos::rcp(new MapOperator(system.matrix)), x, b));
  problem->setInitResVec(b);
  return problem;
}

/// Belos prints its errors whatever the verbosity.
Teuchos::RCP<Teuchos::ParameterList> parameters(int verbosity) {
  auto list = Teuchos::parameterList();
  list->set("Verbosity", verbosity);
  if (verbosity == 0) {
    list->set("Output Stream", Teuchos::RCP<std::ostream>(new Teuchos::oblackholestream));
  }
  return list;
}

Cycle broken_cycle(std::size_t rows) {
  return {std::vector<double>(rows, std::numeric_limits<double>::quiet_NaN()), 1, false};
}

}  // namespace

Cycle gmres_cycle(const RealSystem& system, const LinearMap& preconditioner,
                  const std::vector<double>& rhs, double reduction, int most_iterations,
                  int verbosity) {
  const auto problem = problem_of(system, rhs);
  problem->setRightPrec(Teuchos::rcp(new MapOperator(preconditioner)));
  problem->setProblem();

  const auto length = static_cast<int>(std::min<std::int64_t>(most_iterations, system.order));
  const auto list = parameters(verbosity);
  list->set("Flexible Gmres", true);
  list->set("Num Blocks", length);
  list->set("Maximum Iterations", length);
  list->set("Maximum Restarts", 0);
  list->set("Convergence Tolerance", reduction);
  list->set("Output Style", static_cast<int>(Belos::Brief));
  list->set("Output Frequency", 1);
  Belos::BlockGmresSolMgr<double, Vectors, Operator> solver(problem, list);
  try {
    const bool has_converged = solver.solve() == Belos::Converged;
    const double* x = BelosVectors::of(*problem->getLHS()).column(0);
    return {{x, x + rhs.size()}, std::max(1, solver.getNumIters()), has_converged};
  } catch (const NotFinite&) {
    return broken_cycle(rhs.size());
  } catch (const Belos::BelosError&) {  // from its small matrices, which every rank shares
    return broken_cycle(rhs.size());
  }
}

}  // namespace rakes::shifted
