// Amesos2's stock solvers, which get a complex matrix in its real form.

#include <fmt/format.h>

#include <Amesos2_Factory.hpp>
#include <Tpetra_RowMatrixTransposer.hpp>
#include <algorithm>
#include <array>
#include <cerrno>
#include <new>
#include <optional>
#include <rakes/error.hpp>

#include "shifted/direct_solver.hpp"
#include "shifted/real_form.hpp"
#include "space/routing.hpp"
#include "space/tpetra.hpp"

namespace rakes::shifted {
namespace {

using space::Block;
using space::Index;
using Amesos2Solver = Amesos2::Solver<space::CrsMatrix, space::MultiVector>;

/// Amesos2's solvers for unsymmetric matrices. A shifted pencil is not definite, and the others
/// assume that it is.
constexpr std::array<const char*, 9> general_solvers = {"klu2",    "basker",      "shylubasker",
                                                        "superlu", "superlu_mt",  "superlu_dist",
                                                        "umfpack", "pardiso_mkl", "strumpack"};
/// A value and its index.
constexpr double megabytes_per_entry = 12e-6;
/// The fill assumed of a solver that does not report its own.
constexpr double assumed_fill = 20;

RealRows shifted_rows(const space::MergedPencil& pencil, const Pole& pole, Index width) {
  return real_form(pencil, static_cast<std::size_t>(width), [&](std::size_t i, const auto& add) {
    for (std::size_t k = pencil.offsets[i]; k < pencil.offsets[i + 1]; ++k) {
      add(pencil.columns[k], shifted_entry(pencil, pole, k));
    }
  });
}

/// False for a singular matrix. Amesos2 throws the same exception for a zero pivot and for a failed
/// allocation, with KLU2 even in the same words, so only malloc's errno tells them apart.
bool has_factorized(Amesos2Solver& solver) {
  errno = 0;
  solver.symbolicFactorization();
  try {
    solver.numericFactorization();
    return true;
  } catch (const std::runtime_error&) {
    if (errno == ENOMEM) throw std::bad_alloc();
    return false;
  }
}

/// A serial solver gets the whole system on rank 0, on a communicator of its own. Amesos2 could
/// gather it, but the KLU2 of Trilinos 13.2 then gave wrong solutions on more than one rank.
class StockFactorization final : public Factorization {
 public:
  StockFactorization(const SparsePencil& pencil, const Pole& pole, const std::string& name)
      : name_(name),
        comm_(pencil.comm()),
        width_(pencil.is_real_at(pole) ? 1 : 2),
        is_serial_(name != "superlu_dist" && name != "strumpack"),
        local_rows_(static_cast<std::size_t>(width_) * pencil.entries.rows()),
        outward_(to_solver(local_rows_)),
        homeward_(comm_, outward_.send(std::vector<int>(local_rows_, comm_.rank()).data())) {
    const RealRows local = shifted_rows(pencil.entries, pole, width_);
    const space::Routing of_entries = to_solver(local.values.size());
    const RealRows rows{outward_.send(local.lengths.data()), of_entries.send(local.columns.data()),
                        of_entries.send(local.values.data())};
    const auto order = static_cast<std::size_t>(width_ * pencil.entries.layout.size());
    double entries = 0;
    comm_.together([&] {
      if (!is_serial_ || comm_.rank() == 0) entries = factorize(rows, order);
    });
    is_singular_ = comm_.any(is_singular_);
    entries = comm_.max(entries);
    size_ = {entries, entries * entries / static_cast<double>(order),
             megabytes_per_entry * entries};
  }

  Block solve(const Block& rhs, Side side) override {
    Block x(rhs.layout(), std::max(width_, rhs.columns()));
    for (Index first = 0; first < x.columns(); first += width_) {
      std::vector<double> packed(local_rows_);
      for (Index part = 0; part < std::min(width_, rhs.columns()); ++part) {
        const double* column = rhs.column(first + part);
        for (Index i = 0; i < x.rows(); ++i)
          packed[static_cast<std::size_t>(width_ * i + part)] = column[i];
      }
      packed = outward_.send(packed.data());
      comm_.together([&] {
        if (layout_) solve_in_place(packed, side);
      });
      packed = homeward_.send(packed.data());
      for (Index part = 0; part < width_; ++part) {
        double* column = x.column(first + part);
        for (Index i = 0; i < x.rows(); ++i)
          column[i] = packed[static_cast<std::size_t>(width_ * i + part)];
      }
    }
    return x;
  }
  FactorSize size() const override { return size_; }
  bool is_singular() const { return is_singular_; }

 private:
  space::Routing to_solver(std::size_t items) const {
    return {comm_, std::vector<int>(items, is_serial_ ? 0 : comm_.rank())};
  }

  /// Returns the entries of the factors.
  double factorize(const RealRows& rows, std::size_t order) {
    const auto comm =
        Teuchos::rcp(new Teuchos::MpiComm<int>(is_serial_ ? MPI_COMM_SELF : comm_.raw()));
    layout_.emplace(Teuchos::rcp(new space::Map(order, rows.lengths.size(), 0, comm)));
    matrix_ = rows.matrix(layout_->map());
    solver_ = Amesos2::create<space::CrsMatrix, space::MultiVector>(name_, matrix_);
    is_singular_ = !has_factorized(*solver_);
    const auto entries = static_cast<double>(solver_->getStatus().getNnzLU());
    return entries > 0 ? entries
                       : assumed_fill * static_cast<double>(matrix_->getGlobalNumEntries());
  }

  // The transpose of the real form is the real form of the conjugate transpose. It gets factors of
  // its own, since the transposed solves of KLU2 are wrong in Trilinos 13.2.
  void solve_in_place(std::vector<double>& values, Side side) {
    if (side == Side::adjoint && adjoint_solver_.is_null()) {
      const Teuchos::RCP<const space::CrsMatrix> transpose =
          Tpetra::RowMatrixTransposer<double>(matrix_).createTranspose();
      adjoint_solver_ = Amesos2::create<space::CrsMatrix, space::MultiVector>(name_, transpose);
      if (!has_factorized(*adjoint_solver_)) {
        throw Error("the solver " + name_ + " found the transpose of a regular matrix singular");
      }
    }
    Block rhs(*layout_, 1);
    Block x(*layout_, 1);
    std::copy(values.begin(), values.end(), rhs.column(0));
    (side == Side::plain ? solver_ : adjoint_solver_)->solve(&x.tpetra(), &rhs.tpetra());
    std::copy_n(x.column(0), values.size(), values.begin());
  }

  std::string name_;
  space::Comm comm_;
  Index width_;
  bool is_serial_;
  std::size_t local_rows_;  ///< of the real form, before they go to the solver
  space::Routing outward_;
  space::Routing homeward_;
  std::optional<space::Layout> layout_;  ///< of the solver; empty on a rank that has none
  Teuchos::RCP<const space::CrsMatrix> matrix_;
  Teuchos::RCP<Amesos2Solver> solver_;
  Teuchos::RCP<Amesos2Solver> adjoint_solver_;
  FactorSize size_;
  bool is_singular_ = false;
};

class StockSolver final : public DirectSolver {
 public:
  StockSolver(const SparsePencil& pencil, std::string name)
      : pencil_(pencil), name_(std::move(name)) {}

  // These solvers share no setting for the pivot threshold.
  std::unique_ptr<Factorization> factorize(const Pole& pole, Pivoting) override {
    auto factors = std::make_unique<StockFactorization>(pencil_, pole, name_);
    if (factors->is_singular()) return nullptr;
    return factors;
  }

 private:
  SparsePencil pencil_;
  std::string name_;
};

}  // namespace

std::unique_ptr<DirectSolver> make_stock_solver(const SparsePencil& pencil,
                                                const std::string& name) {
  const auto bare = [](std::string text) {
    text.erase(std::remove(text.begin(), text.end(), '_'), text.end());
    return text;
  };
  std::string choices = has_mumps ? "frontal, mumps" : "frontal";
  for (const char* candidate : general_solvers) {
    if (!Amesos2::query(candidate)) continue;
    if (bare(name) == bare(candidate)) return std::make_unique<StockSolver>(pencil, candidate);
    choices += std::string(", ") + candidate;
  }
  throw InputError(fmt::format(
      "{} '{}'; this build has: {}",
      Amesos2::query(name) ? "an unsymmetric matrix cannot go to the solver" : "there is no solver",
      name, choices));
}

}  // namespace rakes::shifted
