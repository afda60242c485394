#include "problem/reduction.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <rakes/shifted_solver.hpp>
#include <utility>

#include "space/import.hpp"
#include "space/products.hpp"
#include "space/tpetra.hpp"

namespace rakes::problem {
namespace {

using space::Block;
using space::Index;

std::vector<std::size_t> places_of(const std::vector<bool>& flags) {
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < flags.size(); ++i) {
    if (flags[i]) places.push_back(i);
  }
  return places;
}

space::Layout layout_of(const space::Layout& whole, const std::vector<std::size_t>& rows) {
  std::vector<space::GlobalId> ids(rows.size());
  std::transform(rows.begin(), rows.end(), ids.begin(), [&](std::size_t i) {
    return static_cast<space::GlobalId>(whole.global_id(static_cast<Index>(i)));
  });
  return space::Layout(Teuchos::rcp(new space::Map(
      Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), Teuchos::arrayViewFromVector(ids),
      whole.map()->getIndexBase(), whole.map()->getComm())));
}

/// Solves with the whole pencil, for a right-hand side that is zero in the dropped rows.
class ReducedSolver final : public ShiftedSolver {
 public:
  ReducedSolver(Reduction reduction, std::shared_ptr<ShiftedSolver> solver)
      : reduction_(std::move(reduction)), solver_(std::move(solver)) {}

  void solve(const Vector& rhs, Vector& x) override { run(&ShiftedSolver::solve, rhs, x); }
  void solve_adjoint(const Vector& rhs, Vector& x) override {
    run(&ShiftedSolver::solve_adjoint, rhs, x);
  }
  bool takes_blocks() const override { return solver_->takes_blocks(); }
  double megabytes() const override { return solver_->megabytes(); }

 private:
  void run(void (ShiftedSolver::*method)(const Vector&, Vector&), const Vector& rhs, Vector& x) {
    Block given(space::Layout(rhs.getMap()), static_cast<Index>(rhs.getNumVectors()));
    Tpetra::deep_copy(given.tpetra(), rhs);
    const Block extended = reduction_.extend(given);
    Block solution(extended.layout(), extended.columns());
    solution.set_zero();
    (*solver_.*method)(extended.tpetra(), solution.tpetra());
    Tpetra::deep_copy(x, reduction_.reduce(solution).tpetra());
  }

  Reduction reduction_;
  std::shared_ptr<ShiftedSolver> solver_;
};

ShiftedSolverFactory reduced(const Reduction& reduction, const ShiftedSolverFactory& factory) {
  if (!factory) return nullptr;
  return [reduction, factory](std::complex<double> pole) -> std::shared_ptr<ShiftedSolver> {
    std::shared_ptr<ShiftedSolver> solver = factory(pole);
    if (!solver) return nullptr;
    return std::make_shared<ReducedSolver>(reduction, std::move(solver));
  };
}

}  // namespace

Reduction::Reduction(const space::Layout& whole, const std::vector<bool>& is_kept)
    : whole_(whole), rows_(places_of(is_kept)), layout_(layout_of(whole, rows_)) {}

Reduction::Reduction(const space::Layout& whole, std::vector<int> exponents)
    : whole_(whole),
      rows_(exponents.size()),
      layout_(whole),
      exponents_(std::move(exponents)),
      is_similarity_(true) {
  std::iota(rows_.begin(), rows_.end(), std::size_t{0});
}

Pencil Reduction::apply(const space::MergedPencil& entries) const {
  // A double holds an index exactly. NaN marks a column that is dropped.
  std::vector<double> ids(entries.rows(), std::numeric_limits<double>::quiet_NaN());
  for (const std::size_t i : rows_) {
    ids[i] = static_cast<double>(whole_.global_id(static_cast<Index>(i)));
  }
  ids = entries.halo.spread(ids);
  std::vector<double> powers(exponents_.begin(), exponents_.end());
  powers.resize(entries.rows());
  powers = entries.halo.spread(powers);

  const auto part_of = [&](const std::vector<double>& source) {
    std::vector<std::size_t> offsets{0};
    std::vector<space::GlobalId> columns;
    std::vector<double> values;
    columns.reserve(source.size());
    values.reserve(source.size());
    for (const std::size_t i : rows_) {
      for (std::size_t k = entries.offsets[i]; k < entries.offsets[i + 1]; ++k) {
        const std::size_t j = entries.columns[k];
        if (source[k] == 0 || std::isnan(ids[j])) continue;
        const auto power = static_cast<int>(powers[j] - powers[i]);
        columns.push_back(static_cast<space::GlobalId>(ids[j]));
        values.push_back(power == 0 ? source[k] : std::ldexp(source[k], power));
      }
      offsets.push_back(columns.size());
    }
    return Matrix::Part(space::matrix_from_rows(layout_.map(), offsets, columns, values));
  };
  const auto matrix_of = [&](const space::Values& values) {
    const Matrix::Part real = part_of(values.real);
    if (!whole_.comm().any(!values.imag.empty())) return Matrix(real);
    return Matrix::complex(real, part_of(values.imag));
  };
  Matrix a = matrix_of(entries.a);
  return {std::move(a), matrix_of(entries.b)};
}

void Reduction::scale(Block& x, int sign) const {
  if (!is_similarity_) return;
  double largest = std::numeric_limits<int>::min() / 2.0;
  for (Index j = 0; j < x.columns(); ++j) {
    const double* column = x.column(j);
    for (std::size_t i = 0; i < exponents_.size(); ++i) {
      if (column[i] == 0 || !std::isfinite(column[i])) continue;
      largest = std::max<double>(largest, std::ilogb(column[i]) + sign * exponents_[i]);
    }
  }
  const auto shift = static_cast<int>(whole_.comm().max(largest));
  for (Index j = 0; j < x.columns(); ++j) {
    double* column = x.column(j);
    for (std::size_t i = 0; i < exponents_.size(); ++i) {
      column[i] = std::ldexp(column[i], sign * exponents_[i] - shift);
    }
  }
}

Block Reduction::reduce(const Block& x) const {
  Block part(layout_, x.columns());
  for (Index j = 0; j < x.columns(); ++j) {
    const double* from = x.column(j);
    std::transform(rows_.begin(), rows_.end(), part.column(j),
                   [&](std::size_t i) { return from[i]; });
  }
  scale(part, -1);
  return part;
}

Block Reduction::extend(const Block& x) const {
  Block all(whole_, x.columns());
  all.set_zero();
  for (Index j = 0; j < x.columns(); ++j) {
    const double* from = x.column(j);
    double* to = all.column(j);
    for (std::size_t i = 0; i < rows_.size(); ++i) to[rows_[i]] = from[i];
  }
  scale(all, 1);
  return all;
}

std::optional<ComplexVector> Reduction::reduce(const ComplexVector& x, const char* name) const {
  const Block part = reduce(space::import_vector(whole_, x, name));
  const double norm = part.norm();
  if (!std::isnormal(norm)) return std::nullopt;
  return space::multiple(1 / norm, part).share();
}

ComplexVector Reduction::extend(const ComplexVector& x) const {
  const Block all = extend(space::import_vector(layout_, x, "an eigenvector"));
  return space::unit_vector(all).share();
}

Options Reduction::reduce(Options options) const {
  for (const ComplexVector& vector : std::exchange(options.start_vectors, {})) {
    if (const auto part = reduce(vector, "a start vector")) options.start_vectors.push_back(*part);
  }
  for (const Eigenpair& pair : std::exchange(options.warm_start, {})) {
    if (const auto part = reduce(pair.vector, "a vector of warm_start")) {
      options.warm_start.push_back({pair.value, *part});
    }
  }
  options.shifted_solver = reduced(*this, options.shifted_solver);
  options.preconditioner = reduced(*this, options.preconditioner);
  return options;
}

}  // namespace rakes::problem
