#include "polynomial/rows.hpp"

#include <algorithm>
#include <limits>
#include <rakes/error.hpp>

#include "space/tpetra.hpp"

namespace rakes::polynomial {

Matrix Rows::matrix(const space::Layout& layout) const {
  const auto part_of = [&](const Part& part) {
    return Matrix::Part(space::matrix_from_rows(
        layout.map(), part.offsets, {part.columns.begin(), part.columns.end()}, part.values));
  };
  const Matrix::Part real = part_of(real_);
  if (!layout.comm().any(!imag_.values.empty())) return real;
  return Matrix::complex(real, part_of(imag_));
}

space::Layout layout_with(const space::Layout& other, const std::vector<std::int64_t>& ids) {
  const auto fits = [](std::int64_t id) {
    return id < std::numeric_limits<space::GlobalId>::max();
  };
  const auto most_rows = static_cast<std::size_t>(std::numeric_limits<space::LocalId>::max());
  if (other.comm().any(ids.size() > most_rows || !std::all_of(ids.begin(), ids.end(), fits))) {
    throw InputError("the order times the degree exceeds the index types of this Trilinos");
  }
  const std::vector<space::GlobalId> own(ids.begin(), ids.end());
  return space::Layout(
      Teuchos::rcp(new space::Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                                  Teuchos::arrayViewFromVector(own), 0, other.map()->getComm())));
}

}  // namespace rakes::polynomial
