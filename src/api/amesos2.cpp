#include <Amesos2_MultiVecAdapter.hpp>
#include <Amesos2_SolverCore_decl.hpp>
#include <Amesos2_SolverCore_def.hpp>
#include <rakes/amesos2.hpp>
#include <rakes/error.hpp>

#include "shifted/frontal_system.hpp"
#include "space/operators.hpp"
#include "space/tpetra.hpp"

namespace rakes {
namespace {

template <class Matrix, class Vector>
class Frontal : public Amesos2::SolverCore<Frontal, Matrix, Vector> {
  using Core = Amesos2::SolverCore<Frontal, Matrix, Vector>;
  using Adapter = Amesos2::MultiVecAdapter<Vector>;
  friend Core;

 public:
  static constexpr const char* name = "Frontal";

  Frontal(const Teuchos::RCP<const Matrix>& a, const Teuchos::RCP<Vector>& x,
          const Teuchos::RCP<const Vector>& b)
      : Core(a, x, b), a_(a) {}

  void setA(const Teuchos::RCP<const Matrix> a, Amesos2::EPhase keep) override {
    a_ = a;
    Core::setA(a, keep);
  }
  void setA(const Matrix* a, Amesos2::EPhase keep) override { setA(Teuchos::rcp(a, false), keep); }

 private:
  int preOrdering_impl() { return 0; }
  int symbolicFactorization_impl() {
    load();
    return 0;
  }
  int numericFactorization_impl() {
    factors_.reset();
    load();
    const std::vector<double>& values = entries_->a.real;
    const auto& summary =
        factors_.emplace(*pattern_, values.data(), values.size(), pivoting_).summary();
    if (summary.status != frontal::Status::factorized) throw Error("the matrix is singular");
    this->setNnzLU(static_cast<std::size_t>(summary.entries));
    return 0;
  }
  int solve_impl(const Teuchos::Ptr<Adapter>& x, const Teuchos::Ptr<const Adapter>& b) const {
    const space::Layout& layout = entries_->layout;
    if (!b->getMap()->isSameAs(*layout.map()) || !x->getMap()->isSameAs(*layout.map())) {
      throw InputError("the vectors must be on the domain map of A");
    }
    space::Block rhs(layout, static_cast<space::Index>(b->getGlobalNumVectors()));
    for (std::size_t j = 0; j < b->getGlobalNumVectors(); ++j) {
      Tpetra::deep_copy(*rhs.tpetra().getVectorNonConst(j), *b->getVector(j));
    }
    using frontal::Operation;
    const space::Block solution = factors_->solve(
        this->control_.useTranspose_ ? Operation::transpose : Operation::plain, rhs);
    for (std::size_t j = 0; j < b->getGlobalNumVectors(); ++j) {
      Tpetra::deep_copy(*x->getVectorNonConst(j), *solution.tpetra().getVector(j));
    }
    return 0;
  }
  bool matrixShapeOK_impl() const { return this->globalNumRows_ == this->globalNumCols_; }
  bool loadA_impl(Amesos2::EPhase) { return true; }

  void setParameters_impl(const Teuchos::RCP<Teuchos::ParameterList>& given) {
    Teuchos::ParameterList list = *given;
    list.validateParametersAndSetDefaults(*getValidParameters_impl());
    const int threads = list.get<int>("Threads");
    const double threshold = list.get<double>("Pivot Threshold");
    if (threads < 1 || !(threshold >= 0 && threshold <= 1)) {
      throw InputError("Threads must be at least 1, and Pivot Threshold between 0 and 1");
    }
    if (threads != threads_) pattern_.reset();
    threads_ = threads;
    pivoting_.threshold = threshold;
  }
  Teuchos::RCP<const Teuchos::ParameterList> getValidParameters_impl() const {
    const auto list = Teuchos::parameterList();
    list->set("Threads", 1).set("Pivot Threshold", frontal::Pivoting{}.threshold);
    return list;
  }

  /// Reads the entries. The analysis stays unless their pattern, without its zeros, is a new one.
  void load() {
    space::MergedPencil now = space::merge(Pencil(space::checked(Pencil(a_)).a()));
    std::vector<std::int64_t> ids = now.contiguous_columns();
    const bool is_new = !pattern_ || now.offsets != entries_->offsets || ids != ids_ ||
                        now.columns != entries_->columns;
    if (!now.layout.comm().any(is_new)) {
      entries_->a = std::move(now.a);
      return;
    }
    pattern_.reset();
    entries_ = std::move(now);
    ids_ = std::move(ids);
    constexpr double usual_solves = 10;
    pattern_.emplace(*entries_, frontal::Plan{threads_, 2, usual_solves});
  }

  Teuchos::RCP<const Matrix> a_;
  int threads_ = 1;
  /// There is no other solver to fall back on.
  frontal::Pivoting pivoting_{frontal::Pivoting{}.threshold,
                              std::numeric_limits<double>::infinity()};
  std::optional<space::MergedPencil> entries_;
  std::vector<std::int64_t> ids_;
  std::optional<shifted::FrontalPattern> pattern_;
  std::optional<shifted::FrontalFactors<double>> factors_;
};

}  // namespace

Teuchos::RCP<Amesos2Solver> create_frontal_solver(const Teuchos::RCP<const space::CrsMatrix>& a,
                                                  const Teuchos::RCP<space::MultiVector>& x,
                                                  const Teuchos::RCP<const space::MultiVector>& b) {
  space::checked(Pencil(a));
  return Teuchos::rcp(new Frontal<space::CrsMatrix, space::MultiVector>(a, x, b));
}

}  // namespace rakes
