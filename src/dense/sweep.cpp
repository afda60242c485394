// The shifts travel as a pack: each pole below it in turn is swapped up through all of them.

#include "dense/sweep.hpp"

#include "dense/poles.hpp"

namespace rakes::dense {
namespace {

// A window that advances by the number of shifts gives the most rotations per column touched. With
// few shifts, the cost of moving the window calls for longer strides, the more so in a large pair,
// where each column to the right of the window is a miss in the cache.
constexpr Index shortest_advance = 16;
constexpr Index rows_per_advance = 24;

}  // namespace

template <class T>
bool chase_shifts(Frame<T>& frame, Range range, const std::vector<Ratio>& shifts,
                  std::int64_t& swaps) {
  const Index count = length(shifts);
  const Index advance = std::max({count, shortest_advance, range.size() / rows_per_advance});
  const auto focus_from = [&](Index top) {
    if (range.size() <= largest_single_window) return;
    frame.focus({top, std::min(range.end, top + count + advance + 1)});
  };
  focus_from(range.begin);
  const std::optional<Index> start = introduce(frame, range, shifts, swaps);
  if (!start) return false;
  for (Index top = *start; top + count + 1 < range.end;) {
    const Index size = block_at(frame, range, top + count);
    if (top + count + size >= frame.window().end) focus_from(top);
    if (!move_up(frame, top + count, size, top, swaps)) return false;
    top += size;
  }
  return true;
}

template <class T>
bool replace_last_poles(Frame<T>& frame, Range range, const std::vector<Ratio>& poles,
                        std::int64_t& swaps) {
  Mirror<T> mirror(frame);
  const Range last{range.end - 1 - length(poles), range.end};
  return introduce(mirror, mirrored(last), poles, swaps).has_value();
}

template bool chase_shifts(Frame<double>&, Range, const std::vector<Ratio>&, std::int64_t&);
template bool chase_shifts(Frame<Complex>&, Range, const std::vector<Ratio>&, std::int64_t&);
template bool replace_last_poles(Frame<double>&, Range, const std::vector<Ratio>&, std::int64_t&);
template bool replace_last_poles(Frame<Complex>&, Range, const std::vector<Ratio>&, std::int64_t&);

}  // namespace rakes::dense
