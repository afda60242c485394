// Amesos2's stock solvers, which are real on most builds of Trilinos.
//
// A complex matrix goes to them in its real form of order 2n: each entry x + iy becomes the block
// [x -y; y x], which keeps the pattern's structure (Day and Heroux, SIAM J. Sci. Comput. 23, 2001).

#include <fmt/core.h>

#include <Amesos2_Factory.hpp>
#include <rakes/error.hpp>

#include "shifted/direct_solver.hpp"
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

Teuchos::RCP<space::CrsMatrix> real_form(const space::MergedPencil& pencil, const Pole& pole,
                                         std::size_t width) {
  const std::vector<std::int64_t> indices = pencil.contiguous_columns();
  std::vector<std::size_t> offsets{0};
  std::vector<space::GlobalId> columns;
  std::vector<double> values;
  for (std::size_t row = 0; row < width * pencil.rows(); ++row) {
    for (std::size_t k = pencil.offsets[row / width]; k < pencil.offsets[row / width + 1]; ++k) {
      const Complex entry = pole.beta * pencil.a[k] - pole.alpha * pencil.b[k];
      for (std::size_t part = 0; part < width; ++part) {
        const double off_diagonal = part == 0 ? entry.imag() : -entry.imag();
        columns.push_back(static_cast<space::GlobalId>(
            width * static_cast<std::size_t>(indices[pencil.columns[k]]) + part));
        values.push_back(part == row % width ? entry.real() : off_diagonal);
      }
    }
    offsets.push_back(columns.size());
  }
  const auto map =
      Teuchos::rcp(new space::Map(width * static_cast<std::size_t>(pencil.layout.size()),
                                  width * pencil.rows(), 0, pencil.layout.map()->getComm()));
  return space::matrix_from_rows(map, offsets, columns, values);
}

class StockFactorization final : public Factorization {
 public:
  StockFactorization(Teuchos::RCP<Amesos2Solver> solver, const space::CrsMatrix& matrix,
                     Index width)
      : solver_(std::move(solver)), layout_(matrix.getRowMap()), width_(width) {
    // Most of these solvers work on rank 0, and only there know the fill.
    double entries = layout_.comm().max(static_cast<double>(solver_->getStatus().getNnzLU()));
    if (entries == 0) entries = assumed_fill * static_cast<double>(matrix.getGlobalNumEntries());
    size_ = {entries, entries * entries / static_cast<double>(layout_.size()),
             megabytes_per_entry * entries};
  }

  Block solve(const Block& rhs) override {
    Block x(rhs.layout(), std::max(width_, rhs.columns()));
    Block packed_rhs(layout_, 1);
    Block packed_x(layout_, 1);
    for (Index first = 0; first < x.columns(); first += width_) {
      packed_rhs.set_zero();
      double* in = packed_rhs.column(0);
      for (Index part = 0; part < std::min(width_, rhs.columns()); ++part) {
        const double* column = rhs.column(first + part);
        for (Index i = 0; i < x.rows(); ++i) in[width_ * i + part] = column[i];
      }
      solver_->solve(&packed_x.tpetra(), &packed_rhs.tpetra());
      const double* out = packed_x.column(0);
      for (Index part = 0; part < width_; ++part) {
        double* column = x.column(first + part);
        for (Index i = 0; i < x.rows(); ++i) column[i] = out[width_ * i + part];
      }
    }
    return x;
  }
  FactorSize size() const override { return size_; }

 private:
  Teuchos::RCP<Amesos2Solver> solver_;
  space::Layout layout_;
  Index width_;
  FactorSize size_;
};

class StockSolver final : public DirectSolver {
 public:
  StockSolver(const space::ScaledPencil& pencil, std::string name)
      : pencil_(pencil), name_(std::move(name)) {}

  // These solvers share no setting for the pivot threshold.
  std::unique_ptr<Factorization> factorize(const Pole& pole, Pivoting) override {
    const Index width = pencil_.is_real() && pole.is_real() ? 1 : 2;
    const Teuchos::RCP<const space::CrsMatrix> matrix =
        real_form(pencil_.entries(), pole, static_cast<std::size_t>(width));
    auto solver = Amesos2::create<space::CrsMatrix, space::MultiVector>(name_, matrix);
    solver->symbolicFactorization();
    bool failed = false;
    try {
      solver->numericFactorization();
    } catch (const std::runtime_error&) {
      failed = true;  // how Amesos2 reports a zero pivot, on every rank
    }
    if (pencil_.comm().any(failed)) return nullptr;
    return std::make_unique<StockFactorization>(solver, *matrix, width);
  }

 private:
  const space::ScaledPencil& pencil_;
  std::string name_;
};

}  // namespace

std::unique_ptr<DirectSolver> make_stock_solver(const space::ScaledPencil& pencil,
                                                const std::string& name) {
  const auto bare = [](std::string text) {
    text.erase(std::remove(text.begin(), text.end(), '_'), text.end());
    return text;
  };
  std::string choices = has_mumps ? "mumps" : "";
  for (const char* candidate : general_solvers) {
    if (!Amesos2::query(candidate)) continue;
    if (bare(name) == bare(candidate)) return std::make_unique<StockSolver>(pencil, candidate);
    choices += choices.empty() ? candidate : std::string(", ") + candidate;
  }
  throw InputError(fmt::format(
      "{} '{}'; this build has: {}",
      Amesos2::query(name) ? "an unsymmetric matrix cannot go to the solver" : "there is no solver",
      name, choices));
}

}  // namespace rakes::shifted
