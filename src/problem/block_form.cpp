// The blocks are the strongly connected components of the pattern: Tarjan, "Depth-first search and
// linear graph algorithms", SIAM J. Comput. 1 (1972).
#include "problem/block_form.hpp"

#include <algorithm>
#include <limits>

namespace rakes::problem {
namespace {

constexpr std::size_t unseen = 0;
constexpr std::size_t placed = std::numeric_limits<std::size_t>::max();

struct Visit {
  std::size_t row;
  std::size_t next_entry;
  std::size_t depth;  ///< of the row in the list of open ones, counted from 1
};

}  // namespace

BlockForm block_form(const Gathered& pencil) {
  BlockForm form;
  form.places.resize(pencil.rows());
  // For each open row, the least depth that it is known to lead to.
  std::vector<std::size_t> lowest(pencil.rows(), unseen);
  std::vector<std::size_t> open;
  std::vector<Visit> path;
  const auto enter = [&](std::size_t row) {
    open.push_back(row);
    lowest[row] = open.size();
    path.push_back({row, pencil.offsets[row], open.size()});
  };
  const auto close_block = [&](std::size_t depth) {
    std::sort(open.begin() + static_cast<std::ptrdiff_t>(depth - 1), open.end());
    for (std::size_t k = depth - 1; k < open.size(); ++k) {
      lowest[open[k]] = placed;
      form.places[open[k]] = form.rows.size();
      form.rows.push_back(open[k]);
    }
    open.resize(depth - 1);
    form.starts.push_back(form.rows.size());
  };

  for (std::size_t root = 0; root < pencil.rows(); ++root) {
    if (lowest[root] == unseen) enter(root);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next_entry == pencil.offsets[visit.row + 1]) {
        if (lowest[visit.row] == visit.depth) close_block(visit.depth);
        path.pop_back();
      } else if (const std::size_t next = pencil.columns[visit.next_entry];
                 lowest[next] == unseen) {
        enter(next);
      } else {
        lowest[visit.row] = std::min(lowest[visit.row], lowest[next]);
        ++visit.next_entry;
      }
    }
  }
  return form;
}

std::vector<bool> rows_of_small_blocks(const Gathered& pencil, const BlockForm& form,
                                       std::size_t largest) {
  std::vector<bool> is_small(pencil.rows());
  for (std::size_t block = 0; block < form.blocks(); ++block) {
    if (form.size_of(block) > largest) continue;
    bool is_free = true;
    for (std::size_t p = form.starts[block]; p < form.starts[block + 1]; ++p) {
      pencil.for_row(form.rows[p], [&](std::size_t j, std::size_t) {
        is_free = is_free && (is_small[j] || form.places[j] >= form.starts[block]);
      });
    }
    for (std::size_t p = form.starts[block]; p < form.starts[block + 1]; ++p) {
      is_small[form.rows[p]] = is_free;
    }
  }
  return is_small;
}

}  // namespace rakes::problem
