// Reordering a Schur form by the same swaps that move poles. Selected eigenvalues travel in packs
// through a window, as in Kressner, "Block algorithms for reordering standard and generalized Schur
// forms".

#include "dense/schur_form.hpp"

#include <string>

#include "dense/matrix.hpp"
#include "dense/swap.hpp"
#include "dense/two_by_two.hpp"
#include "dense/validate.hpp"

namespace rakes::dense {
namespace {

// Eigenvalues that travel together, and the rows that they pass in one window.
constexpr Index pack_size = 16;

// Moves the selected blocks of the window to its top.
template <class T>
bool gather_in_window(Frame<T>& frame, std::vector<bool>& selected) {
  Index to = frame.window().begin;
  for (Index from = to; from < frame.window().end;) {
    const Index size = diagonal_block_at(frame.pair(), from);
    if (at(selected, from)) {
      if (!move_eigenvalues_up(frame, from, size, to)) return false;
      std::fill_n(selected.begin() + from, size, false);
      std::fill_n(selected.begin() + to, size, true);
      to += size;
    }
    from += size;
  }
  return true;
}

template <class T>
bool gather(Frame<T>& frame, std::vector<bool> selected) {
  const Pair<T>& pair = frame.pair();
  const Index n = length(selected);
  for (Index done = 0;;) {
    while (done < n && at(selected, done)) ++done;
    Index count = 0;
    Index end = done;
    for (Index j = done; j < n && count < pack_size;) {
      const Index size = diagonal_block_at(pair, j);
      j += size;
      if (!at(selected, j - 1)) continue;
      count += size;
      end = j;
    }
    if (count == 0) return true;
    for (Index begin = end; begin > done;) {
      begin = std::max(done, end - count - pack_size);
      if (begin > done && diagonal_block_at(pair, begin - 1) == 2) --begin;
      frame.focus({begin, end});
      if (!gather_in_window(frame, selected)) return false;
      end = begin + std::count(selected.begin() + begin, selected.begin() + end, true);
    }
  }
}

}  // namespace

template <class T>
void read_eigenvalues(const Pair<T>& pair, Range range, std::vector<Ratio>& values) {
  for (Index j = range.begin; j < range.end; ++j) {
    if (diagonal_block_at(pair, j) == 1) {
      values.push_back({pair.a(j, j), pair.b(j, j)});
    } else {
      for (const Ratio& value : block_eigenvalues(pair, j, j)) values.push_back(value);
      ++j;
    }
  }
}

template <class T>
bool move_eigenvalues_up(Frame<T>& frame, Index from, Index size, Index to) {
  bool stable = true;
  while (from > to && stable) {
    const Index upper = from - to >= 2 ? diagonal_block_before(frame.pair(), from) : 1;
    stable = swap_blocks(frame, from - upper, from - upper, upper, size);
    if (!stable) break;
    from -= upper;
    if (upper == 2) stable = settle_block(frame, from + size, 0.0);
  }
  return (size == 1 || settle_block(frame, from, 0.0)) && stable;
}

template <class T>
std::vector<Ratio> eigenvalues(const Pair<T>& schur_form) {
  require_shape(schur_form);
  require_schur_form(schur_form);
  std::vector<Ratio> values;
  read_eigenvalues(schur_form, {0, schur_form.a.rows()}, values);
  return values;
}

template <class T>
bool reorder(Pair<T> schur_form, const std::vector<bool>& selected) {
  require_shape(schur_form);
  require_finite(schur_form);
  require_schur_form(schur_form);
  const Index n = schur_form.a.rows();
  if (length(selected) != n) {
    throw InputError("the selection has " + std::to_string(selected.size()) + " entries for " +
                     std::to_string(n) + " eigenvalues");
  }
  std::vector<bool> whole_blocks = selected;
  for (Index j = 0; j < n; ++j) {
    if (diagonal_block_at(schur_form, j) == 1) continue;
    at(whole_blocks, j) = at(whole_blocks, j + 1) = at(selected, j) || at(selected, j + 1);
  }
  const UnitScaling<T> scaling(schur_form.a, schur_form.b);
  Frame<T> frame(schur_form);
  const bool complete = gather(frame, whole_blocks);
  frame.flush();
  return complete;
}

template void read_eigenvalues(const Pair<double>&, Range, std::vector<Ratio>&);
template void read_eigenvalues(const Pair<Complex>&, Range, std::vector<Ratio>&);
template bool move_eigenvalues_up(Frame<double>&, Index, Index, Index);
template bool move_eigenvalues_up(Frame<Complex>&, Index, Index, Index);
template std::vector<Ratio> eigenvalues(const Pair<double>&);
template std::vector<Ratio> eigenvalues(const Pair<Complex>&);
template bool reorder(Pair<double>, const std::vector<bool>&);
template bool reorder(Pair<Complex>, const std::vector<bool>&);

}  // namespace rakes::dense
