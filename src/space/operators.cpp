#include "space/operators.hpp"

#include <fmt/format.h>

#include <numeric>
#include <rakes/error.hpp>

#include "space/rectangular.hpp"
#include "space/tpetra.hpp"

namespace rakes::space {
namespace {

void check_part(const RealPart& part, const char* matrix, const Tpetra::Operator<>& a) {
  const std::string name =
      fmt::format("{}{}", part.factor == 1.0 ? "" : "the imaginary part of ", matrix);
  const auto* assembled = dynamic_cast<const CrsMatrix*>(part.op.get());
  if (assembled != nullptr && !assembled->isFillComplete()) {
    throw InputError(fmt::format("{} is not fill-complete: call fillComplete() first", name));
  }
  const auto domain = part.op->getDomainMap();
  const auto range = part.op->getRangeMap();
  if (domain.is_null() || range.is_null()) {
    throw InputError(fmt::format("{} has no domain map or no range map", name));
  }
  const auto map = a.getDomainMap();
  if (domain->getComm()->getSize() != map->getComm()->getSize()) {
    throw InputError(fmt::format("{} is not on the communicator of A", name));
  }
  const auto rows = range->getGlobalNumElements();
  const auto columns = domain->getGlobalNumElements();
  const auto order = map->getGlobalNumElements();
  if (rows != columns) {
    throw InputError(fmt::format("{} must be square, but it is {} x {}", name, rows, columns));
  }
  if (rows != order) {
    throw InputError(
        fmt::format("sizes differ: A is {0} x {0} but {1} is {2} x {2}", order, name, rows));
  }
  if (!domain->isSameAs(*map) || !range->isSameAs(*map)) {
    throw InputError(
        fmt::format("the domain and range maps of {} must be the domain map of A", name));
  }
}

Matrix::Part identity(const Teuchos::RCP<const Map>& map) {
  std::vector<std::size_t> offsets(local_count(*map) + 1);
  std::iota(offsets.begin(), offsets.end(), std::size_t{0});
  std::vector<GlobalId> columns(local_count(*map));
  for (std::size_t i = 0; i < columns.size(); ++i) {
    columns[i] = map->getGlobalElement(static_cast<LocalId>(i));
  }
  return matrix_from_rows(map, offsets, columns, std::vector<double>(columns.size(), 1.0));
}

}  // namespace

void RealPart::apply(const Block& x, Block& y, Form form) const {
  const Teuchos::ETransp mode = form == Form::plain ? Teuchos::NO_TRANS : Teuchos::TRANS;
  if (!is_matrix_free) return op->apply(x.tpetra(), y.tpetra(), mode);
  // Many operators compute beta y even for beta = 0.
  y.set_zero();
  x.layout().comm().together([&] {
    if (form == Form::adjoint && !op->hasTransposeApply()) {
      throw InputError(
          "this needs products with the transposes of A and B, but hasTransposeApply() of a "
          "matrix-free operator is false");
    }
    op->apply(x.tpetra(), y.tpetra(), mode);
  });
}

std::vector<RealPart> parts_of(const Matrix& matrix) {
  std::vector<RealPart> parts;
  const auto add = [&](const Matrix::Operator& op, std::complex<double> factor, bool is_free) {
    if (!op.is_null()) parts.push_back({op, factor, is_free});
  };
  add(matrix.real(), 1, false);
  add(matrix.real_operator(), 1, true);
  add(matrix.imag(), {0, 1}, false);
  add(matrix.imag_operator(), {0, 1}, true);
  return parts;
}

bool is_matrix_free(const Pencil& pencil) {
  return !pencil.a().real_operator().is_null() || !pencil.b().real_operator().is_null();
}

bool has_transposes(const Pencil& pencil) {
  bool lacks_one = false;
  for (const Matrix* matrix : {&pencil.a(), &pencil.b()}) {
    for (const RealPart& part : parts_of(*matrix)) {
      lacks_one = lacks_one || !part.op->hasTransposeApply();
    }
  }
  return !layout_of(pencil).comm().any(lacks_one);
}

Layout layout_of(const Pencil& pencil) {
  return Layout(parts_of(pencil.a()).front().op->getDomainMap());
}

void check_beside(const Pencil& pencil, const Matrix& matrix, const char* name) {
  const std::vector<RealPart> parts = parts_of(matrix);
  if (!parts.empty() && parts.front().factor != 1.0) {
    throw InputError(fmt::format("{} has an imaginary part but a null real part", name));
  }
  for (const RealPart& part : parts) check_part(part, name, *parts_of(pencil.a()).front().op);
}

Pencil checked(const Pencil& pencil) {
  const std::vector<RealPart> a = parts_of(pencil.a());
  const std::vector<RealPart> b = parts_of(pencil.b());
  if (a.empty() || a.front().factor != 1.0) throw InputError("A is null");
  check_beside(pencil, pencil.a(), "A");
  check_beside(pencil, pencil.b(), "B");
  const auto map = a.front().op->getDomainMap();
  if (map->getGlobalNumElements() == 0) throw InputError("A has no rows");
  if (!map->isOneToOne()) {
    throw InputError("the domain map of A must give each row to exactly one rank");
  }
  return b.empty() ? Pencil(pencil.a(), identity(map)) : pencil;
}

Block multiply(const Matrix& matrix, const Block& x, Form form, Index count) {
  return multiply_onto(x.layout(), matrix, x, form, count);
}

Block multiply_onto(const Layout& range, const Matrix& matrix, const Block& x, Form form,
                    Index count) {
  const std::vector<RealPart> parts = parts_of(matrix);
  // The caller's operators are promised one vector at a time.
  if (count > 1 && parts.front().is_matrix_free) {
    Block y(range, parts.size() == 1 ? x.columns() : 2 * count);
    for (Index j = 0; j < count; ++j)
      y.set_vector(j, count, multiply_onto(range, matrix, x.vector(j, count), form, 1));
    return y;
  }
  Block y(range, x.columns());
  parts.front().apply(x, y, form);
  if (parts.size() == 1) return y;
  Block sum = y.as_complex(count);
  parts.back().apply(x, y, form);
  if (count > 1) y = y.as_complex(count);
  sum.add({0, form == Form::plain ? 1.0 : -1.0}, y);
  return sum;
}

}  // namespace rakes::space
