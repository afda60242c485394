// Distributed vectors: Tpetra's, behind a header that is quick to compile.
#pragma once

#include <Teuchos_RCP.hpp>
#include <Tpetra_Map_fwd.hpp>
#include <Tpetra_MultiVector_fwd.hpp>
#include <cstddef>
#include <cstdint>
#include <rakes/result.hpp>
#include <vector>

#include "space/comm.hpp"

namespace rakes::space {

using Index = std::ptrdiff_t;

/// How the rows are spread over the ranks.
class Layout {
 public:
  explicit Layout(Teuchos::RCP<const Tpetra::Map<>> map);
  /// Collective. Numbers the rows from 0, rank after rank.
  static Layout contiguous(const Comm& comm, Index local_size);

  const Comm& comm() const { return comm_; }
  const Teuchos::RCP<const Tpetra::Map<>>& map() const { return map_; }
  std::int64_t size() const { return size_; }
  Index local_size() const { return local_size_; }
  /// The user's index of a local row.
  std::int64_t global_id(Index row) const;

 private:
  Teuchos::RCP<const Tpetra::Map<>> map_;
  Comm comm_;
  std::int64_t size_;
  Index local_size_;
};

/// Real columns in one Tpetra multivector. A block that stands for `count` vectors has as many
/// columns if they are real, and otherwise twice as many: the real and the imaginary part of each
/// in turn. Where no count is given, it is one.
class Block {
 public:
  /// Collective. The entries start out unset, so memory is only taken as columns are written.
  Block(const Layout& layout, Index columns);
  Block(Block&&) = default;
  Block& operator=(Block&&) = default;

  /// Collective. Standard Gaussian entries that depend on the seed, the stream, the column and the
  /// global row alone.
  static Block gaussian(const Layout& layout, Index columns, std::uint64_t seed,
                        std::uint64_t stream);

  const Layout& layout() const { return layout_; }
  Index rows() const { return layout_.local_size(); }
  Index columns() const { return columns_; }

  /// The local entries of a column; stride() leads to the next. Ask again after Tpetra has
  /// written to the block, since that may have happened on a device.
  double* column(Index j);
  const double* column(Index j) const;
  Index stride() const { return stride_; }

  /// Collective. A copy with the given number of columns; added ones are zero.
  Block copy(Index columns) const;
  /// Collective. A copy of vector j.
  Block vector(Index j, Index count) const;
  /// Takes a real or a complex vector; real vectors can only take a real one.
  void set_vector(Index j, Index count, const Block& x);
  /// Collective. A copy whose vectors are complex.
  Block as_complex(Index count = 1) const;
  /// this += factor * other. A real block can only take a real multiple of a real block, and
  /// several complex vectors only as many complex ones.
  void add(std::complex<double> factor, const Block& other);
  void scale(double factor);
  void set_zero();
  void conjugate(Index count = 1);
  void scale_rows(const std::vector<double>& factors);
  /// Collective. The Frobenius norm, which is the 2-norm of a complex vector.
  double norm() const;
  /// Collective. The norm of the imaginary part over that of the vector.
  double imaginary_share() const;

  /// Shares the two columns of a complex vector with the caller.
  ComplexVector share() const;
  Tpetra::MultiVector<>& tpetra() { return *vectors_; }
  const Tpetra::MultiVector<>& tpetra() const { return *vectors_; }

 private:
  Layout layout_;
  Teuchos::RCP<Tpetra::MultiVector<>> vectors_;
  Index columns_;
  Index stride_ = 1;
};

/// The factors that undo a scale_rows().
std::vector<double> reciprocals(std::vector<double> factors);

}  // namespace rakes::space
