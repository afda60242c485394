// MUMPS as an Amesos2 solver. Amesos2's own adapter is real only, and gathers the matrix on one
// rank; this one takes a complex shifted matrix, distributed, on a real-only Trilinos.

#include <Amesos2_MultiVecAdapter.hpp>
#include <Amesos2_SolverCore_decl.hpp>
#include <Amesos2_SolverCore_def.hpp>
#include <map>

#include "shifted/direct_solver.hpp"
#include "shifted/mumps_instance.hpp"
#include "space/tpetra.hpp"

namespace rakes::shifted {
namespace {

using space::Block;

/// Amesos2 reads only the shape and the communicator of the matrix that it is given. The values
/// are those of the shifted pencil, which the MUMPS instance holds. Two columns of a complex
/// system are its real and imaginary parts.
template <class Matrix, class Vector>
class ShiftedMumps : public Amesos2::SolverCore<ShiftedMumps, Matrix, Vector> {
  using Core = Amesos2::SolverCore<ShiftedMumps, Matrix, Vector>;
  using Adapter = Amesos2::MultiVecAdapter<Vector>;
  friend Core;

 public:
  static constexpr const char* name = "rakes-mumps";

  ShiftedMumps(const Teuchos::RCP<const Matrix>& shape, std::unique_ptr<MumpsInstance> mumps)
      : Core(shape, Teuchos::null, Teuchos::null), mumps_(std::move(mumps)) {}

  void set_side(Side side) { side_ = side; }
  bool is_singular() const { return is_singular_; }
  FactorSize size() const { return mumps_->size(); }

 private:
  // MUMPS orders the matrix as part of its analysis.
  int preOrdering_impl() { return 0; }
  int symbolicFactorization_impl() {
    mumps_->analyze();
    return 0;
  }
  int numericFactorization_impl() {
    is_singular_ = !mumps_->factorize();
    return 0;
  }
  int solve_impl(const Teuchos::Ptr<Adapter>& x, const Teuchos::Ptr<const Adapter>& b) const {
    std::vector<const double*> rhs;
    std::vector<double*> solution;
    for (std::size_t j = 0; j < b->getLocalNumVectors(); ++j) {
      rhs.push_back(b->getVector(j)->getLocalViewHost(Tpetra::Access::ReadOnly).data());
      solution.push_back(
          x->getVectorNonConst(j)->getLocalViewHost(Tpetra::Access::ReadWrite).data());
    }
    mumps_->solve(rhs, solution, side_);
    return 0;
  }
  bool matrixShapeOK_impl() const { return this->globalNumRows_ == this->globalNumCols_; }
  bool loadA_impl(Amesos2::EPhase) { return true; }
  void setParameters_impl(const Teuchos::RCP<Teuchos::ParameterList>&) {}
  Teuchos::RCP<const Teuchos::ParameterList> getValidParameters_impl() const {
    return Teuchos::parameterList();
  }

  std::unique_ptr<MumpsInstance> mumps_;
  Side side_ = Side::plain;
  bool is_singular_ = false;
};

class MumpsFactorization final : public Factorization {
 public:
  MumpsFactorization(const Teuchos::RCP<const space::CrsMatrix>& shape,
                     std::unique_ptr<MumpsInstance> mumps, bool is_complex)
      : solver_(shape, std::move(mumps)), is_complex_(is_complex) {
    solver_.symbolicFactorization().numericFactorization();
  }

  Block solve(const Block& rhs, Side side) override {
    if (is_complex_ && rhs.columns() == 1) return solve(rhs.copy(2), side);
    solver_.set_side(side);
    Block x(rhs.layout(), rhs.columns());
    solver_.solve(&x.tpetra(), &rhs.tpetra());
    return x;
  }
  FactorSize size() const override { return solver_.size(); }
  bool is_singular() const { return solver_.is_singular(); }

 private:
  ShiftedMumps<space::CrsMatrix, space::MultiVector> solver_;
  bool is_complex_;
};

class MumpsSolver final : public DirectSolver {
 public:
  MumpsSolver(const SparsePencil& pencil, int threads)
      : pencil_(pencil),
        threads_(threads),
        shape_(space::matrix_from_rows(pencil.entries.layout.map(),
                                       std::vector<std::size_t>(pencil.entries.rows() + 1), {},
                                       {})) {}

  std::unique_ptr<Factorization> factorize(const Pole& pole, Pivoting pivoting) override {
    auto factors = std::make_unique<MumpsFactorization>(
        shape_, MumpsInstance::create(pencil_, pattern_for(pole), pole, pivoting),
        !pencil_.is_real_at(pole));
    if (factors->is_singular()) return nullptr;
    return factors;
  }

 private:
  MumpsPattern& pattern_for(const Pole& pole) {
    const EntriesOf choice =
        pole.alpha == 0.0 && b_widens_pattern(pencil_.entries) ? EntriesOf::a : EntriesOf::pencil;
    return patterns_.try_emplace(choice, pencil_.entries, choice, threads_).first->second;
  }

  SparsePencil pencil_;
  int threads_;
  std::map<EntriesOf, MumpsPattern> patterns_;
  Teuchos::RCP<const space::CrsMatrix> shape_;
};

}  // namespace

const bool has_mumps = true;

std::unique_ptr<DirectSolver> make_mumps_solver(const SparsePencil& pencil, int threads) {
  return std::make_unique<MumpsSolver>(pencil, threads);
}

}  // namespace rakes::shifted
