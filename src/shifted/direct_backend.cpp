#include "shifted/direct_backend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <rakes/error.hpp>

#include "shifted/checked_factors.hpp"
#include "space/groups.hpp"
#include "space/memory.hpp"

namespace rakes::shifted {
namespace {

/// Groups need more factorisations and solves in all, so they get only the ranks that one sparse LU
/// cannot use: those beyond this many, and with fewer rows each than that.
constexpr std::int64_t least_group = 8;
constexpr std::int64_t least_rows_per_rank = 4000;
/// A run seldom has work for more poles at a time.
constexpr std::int64_t most_groups = 4;
/// MUMPS on so few ranks solves more slowly than the frontal LU on one of them. That rank must have
/// this much memory, which is enough for a 3-D flow.
constexpr int few_ranks = 4;
constexpr double bytes_per_unknown = 5e4;

class GroupedBackend final : public Backend {
 public:
  GroupedBackend(const space::ScaledPencil& pencil, const DirectChoice& solver, int count)
      : groups_(pencil.layout(), count),
        entries_(groups_.copy(pencil.entries())),
        backend_({pencil, entries_}, make_direct_solver({pencil, entries_}, solver)) {}

  std::unique_ptr<PoleSolver> prepare(const Pole& pole, Work& work) override {
    return backend_.prepare(pole, work);
  }
  const space::Groups* groups() const override { return &groups_; }

 private:
  space::Groups groups_;
  space::MergedPencil entries_;
  CheckedBackend backend_;
};

}  // namespace

int usual_groups(int ranks, std::int64_t order) {
  const std::int64_t useful_ranks = std::max(least_group, order / least_rows_per_rank);
  return static_cast<int>(std::clamp<std::int64_t>(ranks / useful_ranks, 1, most_groups));
}

std::unique_ptr<Backend> make_direct_backend(const space::ScaledPencil& pencil,
                                             const DirectChoice& solver,
                                             std::optional<int> groups) {
  const int count = groups.value_or(usual_groups(pencil.comm().size(), pencil.size()));
  if (count > pencil.comm().size()) {
    throw InputError(
        fmt::format("pole-groups must be at most the number of ranks, {}, but it is {}",
                    pencil.comm().size(), count));
  }
  if (count > 1) return std::make_unique<GroupedBackend>(pencil, solver, count);
  DirectChoice choice = solver;
  if (choice.name.empty() && pencil.comm().size() > 1 && pencil.comm().size() <= few_ranks &&
      bytes_per_unknown * static_cast<double>(pencil.size()) <=
          1e6 * space::megabytes_per_rank(pencil.comm())) {
    choice.name = "frontal";
  }
  return std::make_unique<CheckedBackend>(pencil, make_direct_solver(pencil, choice));
}

}  // namespace rakes::shifted
