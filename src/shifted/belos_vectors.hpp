// Plain columns as a Belos multivector.
//
// Belos could work on Tpetra's, but those would need a map of order 2n for a complex system, and
// their products go to the BLAS only on some builds of Trilinos.
#pragma once

#include <BelosMultiVec.hpp>
#include <Teuchos_BLAS.hpp>
#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <rakes/error.hpp>

#include "shifted/gmres.hpp"

namespace rakes::shifted {

/// Thrown on every rank by an inner product that is NaN or Inf. Belos' own test for that throws in
/// release 13, but in release 16 passes for a solve that has made no progress.
struct NotFinite {};

/// Belos asks for new and for viewed columns as raw pointers, which it then owns.
class BelosVectors final : public Belos::MultiVec<double> {
  using Base = Belos::MultiVec<double>;
  using Small = Teuchos::SerialDenseMatrix<int, double>;

 public:
  /// The entries start out unset, so memory is only taken as columns are written.
  BelosVectors(const space::Comm& comm, std::int64_t order, int rows, int columns)
      : comm_(comm), order_(order), rows_(rows), columns_(columns) {
    const auto allocate = [&] { storage_.reset(new double[offset(columns)]); };
    // Only a wide block is worth the reduction that shares a failed allocation.
    if (columns > 1) {
      comm.together(allocate);
    } else {
      allocate();
    }
  }

  static const BelosVectors& of(const Base& base) { return static_cast<const BelosVectors&>(base); }
  /// A view shares its entries, so that constness does not extend to them.
  double* column(int j) const { return storage_.get() + offset(first_ + j); }

  Base* Clone(int columns) const override {
    return new BelosVectors(comm_, order_, rows_, columns);
  }
  Base* CloneCopy() const override {
    auto* copy = new BelosVectors(comm_, order_, rows_, columns_);
    std::copy_n(column(0), offset(columns_), copy->column(0));
    return copy;
  }
  Base* CloneCopy(const std::vector<int>& index) const override { return view(index).CloneCopy(); }
  Base* CloneViewNonConst(const std::vector<int>& index) override {
    return new BelosVectors(view(index));
  }
  const Base* CloneView(const std::vector<int>& index) const override {
    return new BelosVectors(view(index));
  }
  std::ptrdiff_t GetGlobalLength() const override { return order_; }
  int GetNumberVecs() const override { return columns_; }

  void MvTimesMatAddMv(double alpha, const Base& a, const Small& b, double beta) override {
    for (int j = 0; j < columns_; ++j) {
      blas_.GEMV(Teuchos::NO_TRANS, rows_, of(a).columns_, alpha, of(a).column(0), stride(), b[j],
                 1, beta, column(j), 1);
    }
  }
  void MvAddMv(double alpha, const Base& a, double beta, const Base& b) override {
    const double* x = of(a).column(0);
    const double* y = of(b).column(0);
    double* sum = column(0);
    if (alpha == 1 && x == sum && y != sum && columns_ == 1)
      return blas_.AXPY(rows_, beta, y, 1, sum, 1);
    for (std::size_t i = 0; i < offset(columns_); ++i) sum[i] = alpha * x[i] + beta * y[i];
  }
  void MvScale(double alpha) override {
    MvScale(std::vector<double>(static_cast<std::size_t>(columns_), alpha));
  }
  void MvScale(const std::vector<double>& alpha) override {
    for (int j = 0; j < columns_; ++j) {
      blas_.SCAL(rows_, alpha[static_cast<std::size_t>(j)], column(j), 1);
    }
  }
  void MvTransMv(double alpha, const Base& a, Small& b) const override {
    b.putScalar(0);
    for (int j = 0; j < columns_; ++j) {
      blas_.GEMV(Teuchos::TRANS, rows_, of(a).columns_, alpha, of(a).column(0), stride(), column(j),
                 1, 1.0, b[j], 1);
      reduce(b[j], of(a).columns_);
    }
  }
  /// A square is never quite zero. With an exact preconditioner the next basis vector can be, and
  /// Belos would then drop the step that solved the system.
  void MvDot(const Base& a, std::vector<double>& dots) const override {
    double* dot = dots.data();
    for (int j = 0; j < columns_; ++j) dot[j] = blas_.DOT(rows_, of(a).column(j), 1, column(j), 1);
    reduce(dot, columns_);
    if (of(a).column(0) != column(0)) return;
    std::replace(dot, dot + columns_, 0.0, std::numeric_limits<double>::min());
  }
  void MvNorm(std::vector<double>& norms, Belos::NormType type) const override {
    if (type != Belos::TwoNorm) refuse("a norm other than the 2-norm");
    MvDot(*this, norms);
    std::for_each_n(norms.begin(), columns_, [](double& x) { x = std::sqrt(x); });
  }
  void SetBlock(const Base& a, const std::vector<int>& index) override {
    int from = 0;
    for (const int to : index) std::copy_n(of(a).column(from++), rows_, column(to));
  }
  void MvInit(double alpha) override { std::fill_n(column(0), offset(columns_), alpha); }
  /// Belos asks for this only to go on after a breakdown, and any new direction serves.
  void MvRandom() override {
    for (std::size_t i = 0; i < offset(columns_); ++i) {
      column(0)[i] = std::sin(static_cast<double>(i * i + 1) + comm_.rank());
    }
  }
  void MvPrint(std::ostream& out) const override { out << order_ << " x " << columns_ << '\n'; }

 private:
  [[noreturn]] static void refuse(const std::string& what) {
    throw Error("Belos asked for " + what + ", which its GMRES is not known to need");
  }
  void reduce(double* values, int count) const {
    comm_.sum(values, static_cast<std::size_t>(count));
    if (!std::all_of(values, values + count, [](double x) { return std::isfinite(x); }))
      throw NotFinite();
  }
  int stride() const { return std::max(rows_, 1); }
  std::size_t offset(int columns) const {
    return static_cast<std::size_t>(rows_) * static_cast<std::size_t>(columns);
  }
  BelosVectors view(const std::vector<int>& index) const {
    if (std::adjacent_find(index.begin(), index.end(), [](int i, int j) { return j != i + 1; }) !=
        index.end()) {
      refuse("scattered columns");
    }
    BelosVectors part = *this;
    part.first_ += index.empty() ? 0 : index.front();
    part.columns_ = static_cast<int>(index.size());
    return part;
  }

  space::Comm comm_;
  std::int64_t order_;
  int rows_;
  int first_ = 0;
  int columns_;
  std::shared_ptr<double[]> storage_;
  Teuchos::BLAS<int, double> blas_;
};

}  // namespace rakes::shifted
