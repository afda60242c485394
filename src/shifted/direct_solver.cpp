#include "shifted/direct_solver.hpp"

#include "space/scaled_pencil.hpp"

namespace rakes::shifted {

SparsePencil::SparsePencil(const space::ScaledPencil& pencil)
    : SparsePencil(pencil, pencil.entries()) {}

SparsePencil::SparsePencil(const space::ScaledPencil& pencil, const space::MergedPencil& copy)
    : entries(copy), is_real(pencil.is_real()), b_is_diagonal(pencil.b_is_diagonal()) {}

std::unique_ptr<DirectSolver> make_direct_solver(const SparsePencil& pencil,
                                                 const DirectChoice& choice) {
  if (choice.condenses) return make_condensing_solver(pencil, choice);
  // Beyond this the orderings of the frontal LU would run out of integers.
  constexpr std::size_t most_entries = std::size_t{1} << 28;
  const std::string& name = choice.name;
  if (has_mumps) {
    const bool is_for_mumps =
        pencil.comm().size() > 1 || pencil.entries.columns.size() > most_entries;
    if (name == "mumps" || (name.empty() && is_for_mumps))
      return make_mumps_solver(pencil, choice.threads);
  }
  if (name.empty() || name == "frontal") return make_frontal_solver(pencil, choice);
  return make_stock_solver(pencil, name);
}

}  // namespace rakes::shifted
