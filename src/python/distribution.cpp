#include "python/distribution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <rakes/error.hpp>

#include "space/tpetra.hpp"

namespace rakes::python {
namespace {

using space::CrsMatrix;
using space::GlobalId;
using space::LocalId;
using space::Map;
using space::MultiVector;

/// y = alpha map(x) + beta y.
void apply_map(const BlockMap& map, bool adjoint, const MultiVector& x, MultiVector& y,
               double alpha = 1, double beta = 0) {
  const std::size_t rows = x.getLocalLength();
  const std::size_t columns = x.getNumVectors();
  std::vector<double> block(rows * columns);
  for (std::size_t j = 0; j < columns; ++j) {
    std::copy_n(x.getData(j).getRawPtr(), rows, block.data() + j * rows);
  }
  map(block, columns, adjoint);
  for (std::size_t j = 0; j < columns; ++j) {
    const auto column = y.getDataNonConst(j);
    double* out = column.getRawPtr();
    for (std::size_t i = 0; i < rows; ++i) {
      out[i] = alpha * block[i + j * rows] + (beta == 0 ? 0 : beta * out[i]);
    }
  }
}

class MappedOperator final : public Tpetra::Operator<> {
 public:
  MappedOperator(const Teuchos::RCP<const Map>& map, BlockMap apply, bool has_transpose)
      : map_(map), apply_(std::move(apply)), has_transpose_(has_transpose) {}

  Teuchos::RCP<const Map> getDomainMap() const override { return map_; }
  Teuchos::RCP<const Map> getRangeMap() const override { return map_; }
  bool hasTransposeApply() const override { return has_transpose_; }
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, double alpha,
             double beta) const override {
    apply_map(apply_, mode != Teuchos::NO_TRANS, x, y, alpha, beta);
  }

 private:
  Teuchos::RCP<const Map> map_;
  BlockMap apply_;
  bool has_transpose_;
};

class MappedSolver final : public ShiftedSolver {
 public:
  explicit MappedSolver(BlockMap solve) : solve_(std::move(solve)) {}

  void solve(const Vector& rhs, Vector& x) override { apply_map(solve_, false, rhs, x); }
  void solve_adjoint(const Vector& rhs, Vector& x) override { apply_map(solve_, true, rhs, x); }

 private:
  BlockMap solve_;
};

/// Checks the indices, and returns whether the columns of each row ascend strictly.
template <class Index>
bool is_canonical(const CompressedRows<Index>& rows, std::size_t count, std::int64_t order,
                  const char* name) {
  const Index* offsets = rows.offsets;
  if (offsets[0] != 0 || !std::is_sorted(offsets, offsets + count + 1) ||
      static_cast<std::size_t>(offsets[count]) > rows.capacity) {
    throw InputError(fmt::format("the indptr of {} does not describe its rows", name));
  }
  bool is_sorted = true;
  for (std::size_t i = 0; i < count; ++i) {
    const Index* first = rows.columns + offsets[i];
    const Index* last = rows.columns + offsets[i + 1];
    if (first == last) continue;
    Index descents = 0;
    for (const Index* column = first + 1; column < last; ++column)
      descents += column[-1] >= *column;
    const auto [least, most] =
        descents == 0 ? std::pair(first, last - 1) : std::minmax_element(first, last);
    if (*least < 0 || *most >= order) {
      throw InputError(fmt::format("{} has the column index {}, but {} columns", name,
                                   *least < 0 ? *least : *most, order));
    }
    is_sorted = is_sorted && descents == 0;
  }
  return is_sorted;
}

/// A view of every `stride`th item.
template <class View, class Item>
View copy_of(const Item* items, std::size_t count, std::size_t stride = 1) {
  View view(Kokkos::ViewAllocateWithoutInitializing("rakes"), count);
  const auto host = Kokkos::create_mirror_view(view);
  auto* out = host.data();
  for (std::size_t k = 0; k < count; ++k) {
    out[k] = static_cast<typename View::value_type>(items[k * stride]);
  }
  Kokkos::deep_copy(view, host);
  return view;
}

/// On one rank, canonical rows are already what Tpetra stores.
template <class Index>
Matrix::Part whole_part(const Teuchos::RCP<const Map>& map, const CompressedRows<Index>& rows,
                        std::size_t part) {
  using Local = CrsMatrix::local_matrix_device_type;
  const std::size_t count = space::local_count(*map);
  const auto entries = static_cast<std::size_t>(rows.offsets[count]);
  const auto matrix = Teuchos::rcp(new CrsMatrix(
      map, map, copy_of<Local::row_map_type::non_const_type>(rows.offsets, count + 1),
      copy_of<Local::index_type::non_const_type>(rows.columns, entries),
      copy_of<Local::values_type>(rows.values + part, entries, rows.is_complex ? 2 : 1)));
  matrix->expertStaticFillComplete(map, map);
  return matrix;
}

template <class Index>
Matrix::Part general_part(const Teuchos::RCP<const Map>& map, const CompressedRows<Index>& rows,
                          std::size_t part) {
  const std::vector<std::size_t> offsets(rows.offsets, rows.offsets + space::local_count(*map) + 1);
  std::vector<GlobalId> columns(offsets.back());
  std::vector<double> values(offsets.back());
  for (std::size_t k = 0; k < values.size(); ++k) {
    columns[k] = static_cast<GlobalId>(rows.columns[k]);
    values[k] = rows.values[rows.is_complex ? 2 * k + part : k];
  }
  return space::matrix_from_rows(map, offsets, columns, values);
}

}  // namespace

Distribution::Distribution(const space::Comm& comm, std::size_t local_rows)
    : comm_(comm), local_rows_(local_rows) {
  const std::int64_t order = comm.sum(static_cast<std::int64_t>(local_rows));
  if (order > std::numeric_limits<GlobalId>::max() ||
      comm.any(local_rows > std::size_t{std::numeric_limits<LocalId>::max()})) {
    throw InputError(
        fmt::format("a matrix of order {} exceeds the index types of this Trilinos", order));
  }
  map_ = Teuchos::rcp(new Map(static_cast<Tpetra::global_size_t>(order), local_rows, 0,
                              Teuchos::rcp(new Teuchos::MpiComm<int>(comm.raw()))));
}

template <class Index>
Matrix Distribution::matrix(const CompressedRows<Index>& rows, const char* name) const {
  const auto order = static_cast<std::int64_t>(map_->getGlobalNumElements());
  bool is_whole = false;
  comm_.together(
      [&] { is_whole = is_canonical(rows, local_rows_, order, name) && comm_.size() == 1; });
  const auto part = is_whole ? whole_part<Index> : general_part<Index>;
  const Matrix::Part real = part(map_, rows, 0);
  return rows.is_complex ? Matrix::complex(real, part(map_, rows, 1)) : Matrix(real);
}

template Matrix Distribution::matrix(const CompressedRows<std::int32_t>&, const char*) const;
template Matrix Distribution::matrix(const CompressedRows<std::int64_t>&, const char*) const;

Matrix::Operator Distribution::real_operator(BlockMap apply, bool has_transpose) const {
  return Teuchos::rcp(new MappedOperator(map_, std::move(apply), has_transpose));
}

ComplexVector Distribution::vector(const std::complex<double>* values) const {
  const auto part = [&](bool is_imaginary) {
    const auto x = Teuchos::rcp(new Tpetra::Vector<>(map_));
    const auto host = x->getLocalViewHost(Tpetra::Access::OverwriteAll);
    for (std::size_t i = 0; i < local_rows_; ++i) {
      host(i, 0) = is_imaginary ? values[i].imag() : values[i].real();
    }
    return x;
  };
  return {part(false), part(true)};
}

std::shared_ptr<ShiftedSolver> shifted_solver(BlockMap solve) {
  return std::make_shared<MappedSolver>(std::move(solve));
}

}  // namespace rakes::python
