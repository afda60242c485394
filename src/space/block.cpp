#include "space/block.hpp"

#include <algorithm>
#include <cmath>
#include <rakes/error.hpp>

#include "space/hash.hpp"
#include "space/small.hpp"
#include "space/tpetra.hpp"

namespace rakes::space {
namespace {

/// Squares that underflow add less than a rounding error to a sum of this size.
constexpr double least_safe_square = 1e-270;

MPI_Comm raw_comm(const Map& map) {
  const auto* mpi = dynamic_cast<const Teuchos::MpiComm<int>*>(map.getComm().get());
  return mpi != nullptr ? static_cast<MPI_Comm>(*mpi->getRawMpiComm()) : MPI_COMM_SELF;
}

void add_column(Index rows, double factor, const double* x, double* y) {
  if (factor == 0) return;
  for (Index i = 0; i < rows; ++i) y[i] += factor * x[i];
}

}  // namespace

Layout::Layout(Teuchos::RCP<const Map> map)
    : map_(std::move(map)),
      comm_(raw_comm(*map_)),
      size_(static_cast<std::int64_t>(map_->getGlobalNumElements())),
      local_size_(static_cast<Index>(local_count(*map_))) {}

Layout Layout::contiguous(const Comm& comm, Index local_size) {
  return Layout(Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                                     static_cast<std::size_t>(local_size), 0,
                                     Teuchos::rcp(new Teuchos::MpiComm<int>(comm.raw())))));
}

std::int64_t Layout::global_id(Index row) const {
  return map_->getGlobalElement(static_cast<LocalId>(row));
}

Block::Block(const Layout& layout, Index columns) : layout_(layout), columns_(columns) {
  const auto allocate = [&] {
    vectors_ =
        Teuchos::rcp(new MultiVector(layout.map(), static_cast<std::size_t>(columns), false));
  };
  // Only a wide block is worth the reduction that shares a failed allocation.
  if (columns > 2) {
    layout.comm().together([&] {
      try {
        allocate();
      } catch (const std::exception&) {
        throw Error("out of memory for " + std::to_string(columns) + " vectors");
      }
    });
  } else {
    allocate();
  }
  stride_ = std::max<Index>(1, static_cast<Index>(vectors_->getStride()));
}

Block Block::gaussian(const Layout& layout, Index columns, std::uint64_t seed,
                      std::uint64_t stream) {
  Block block(layout, columns);
  for (Index j = 0; j < columns; ++j) {
    const std::uint64_t key = mix(mix(mix(seed) ^ stream) ^ static_cast<std::uint64_t>(j));
    double* x = block.column(j);
    for (Index i = 0; i < block.rows(); ++i) {
      x[i] = gaussian_from(mix(key ^ mix(static_cast<std::uint64_t>(layout.global_id(i)))));
    }
  }
  return block;
}

double* Block::column(Index j) {
  if (rows() == 0) return nullptr;
  return vectors_->getLocalViewHost(Tpetra::Access::ReadWrite).data() + j * stride_;
}

const double* Block::column(Index j) const {
  if (rows() == 0) return nullptr;
  return vectors_->getLocalViewHost(Tpetra::Access::ReadOnly).data() + j * stride_;
}

Block Block::copy(Index columns) const {
  Block result(layout_, columns);
  for (Index j = 0; j < columns; ++j) {
    if (j < columns_) {
      std::copy_n(column(j), rows(), result.column(j));
    } else {
      std::fill_n(result.column(j), rows(), 0.0);
    }
  }
  return result;
}

Block Block::vector(Index j, Index count) const {
  Block x(layout_, columns_ / count);
  for (Index k = 0; k < x.columns_; ++k)
    std::copy_n(column(j * x.columns_ + k), rows(), x.column(k));
  return x;
}

void Block::set_vector(Index j, Index count, const Block& x) {
  const Index width = columns_ / count;
  for (Index k = 0; k < x.columns_; ++k) std::copy_n(x.column(k), rows(), column(j * width + k));
  if (x.columns_ < width) std::fill_n(column(j * width + 1), rows(), 0.0);
}

Block Block::as_complex(Index count) const {
  if (columns_ > count) return copy(columns_);
  Block x(layout_, 2 * count);
  for (Index j = 0; j < count; ++j) {
    std::copy_n(column(j), rows(), x.column(2 * j));
    std::fill_n(x.column(2 * j + 1), rows(), 0.0);
  }
  return x;
}

void Block::add(std::complex<double> factor, const Block& other) {
  for (Index j = 0; j < other.columns(); ++j) {
    add_column(rows(), factor.real(), other.column(j), column(j));
    if (factor.imag() == 0) continue;
    add_column(rows(), j % 2 == 0 ? factor.imag() : -factor.imag(), other.column(j), column(j ^ 1));
  }
}

void Block::scale(double factor) {
  for (Index j = 0; j < columns_; ++j) {
    double* x = column(j);
    std::transform(x, x + rows(), x, [factor](double entry) { return factor * entry; });
  }
}

void Block::set_zero() {
  for (Index j = 0; j < columns_; ++j) std::fill_n(column(j), rows(), 0.0);
}

void Block::conjugate(Index count) {
  for (Index j = 1; columns_ > count && j < columns_; j += 2) {
    std::transform(column(j), column(j) + rows(), column(j), std::negate<>());
  }
}

void Block::scale_rows(const std::vector<double>& factors) {
  for (Index j = 0; j < columns_; ++j) {
    double* x = column(j);
    std::transform(factors.begin(), factors.end(), x, x, std::multiplies<>());
  }
}

double Block::norm() const {
  const Eigen::Map<const Small<double>, 0, Eigen::OuterStride<>> x(column(0), rows(), columns_,
                                                                   Eigen::OuterStride<>(stride_));
  const Comm& comm = layout_.comm();
  double square = 0;
  for (Index j = 0; j < columns_ && rows() > 0; ++j) square += x.col(j).squaredNorm();
  square = comm.sum(square);
  if (square >= least_safe_square && std::isfinite(square)) return std::sqrt(square);

  // Vectors in the user's scaling may be too large or too small to square.
  const double largest = comm.max(x.lpNorm<Eigen::Infinity>());
  const double unit = largest > 0 ? largest : 1;
  return unit * std::sqrt(comm.sum((x / unit).squaredNorm()));
}

double Block::imaginary_share() const {
  if (columns_ == 1) return 0;
  Block imaginary(layout_, 1);
  std::copy_n(column(1), rows(), imaginary.column(0));
  return imaginary.norm() / norm();
}

ComplexVector Block::share() const { return {vectors_->getVector(0), vectors_->getVector(1)}; }

std::vector<double> reciprocals(std::vector<double> factors) {
  for (double& factor : factors) factor = 1 / factor;
  return factors;
}

}  // namespace rakes::space
