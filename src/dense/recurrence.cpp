// The implicit filter of a rational Krylov recurrence (Camps, Meerbergen and Vandebril, "A rational
// QZ method", section 7): an RQZ sweep whose shifts are cut off at the end instead of replaced.

#include "dense/recurrence.hpp"

#include <string>

#include "dense/poles.hpp"
#include "dense/sweep.hpp"
#include "dense/validate.hpp"

namespace rakes::dense {
namespace {

// Shifts chased together: enough to reuse the cache, few enough for a small window.
constexpr Index pack_size = 12;

// The rows below the last exact split that leaves `count` poles.
template <class T>
Range swept_part(const Frame<T>& frame, Index count) {
  const Range all{0, frame.pair().a.rows()};
  Index top = all.end - 1 - count;
  while (top > 0 && (frame.a(top, top - 1) != 0.0 || frame.b(top, top - 1) != 0.0 ||
                     block_at(frame, all, top - 1) == 2 || block_before(frame, all, top) == 2)) {
    --top;
  }
  return {top, all.end};
}

// Sends the shifts to the last positions, in packs.
//
// If two 2x2 blocks refuse to swap, there is a detour that cannot fail. The filtered space does not
// depend on which poles represent the given one, so all are made infinite, and those that should
// remain are put back afterwards.
template <class T>
void send_to_end(Frame<T>& frame, const std::vector<Ratio>& shifts) {
  const Range swept = swept_part(frame, length(shifts));
  const std::vector<Ratio> given = read_poles(frame, swept);
  Range range = swept;
  bool detour = false;
  std::int64_t swaps = 0;
  for (Index first = 0; first < length(shifts);) {
    Index last = first;
    while (last < std::min(length(shifts), first + pack_size)) {
      last += width_of<T>(at(shifts, last));
    }
    frame.focus(range);
    if (chase_shifts(frame, range, {shifts.begin() + first, shifts.begin() + last}, swaps)) {
      range.end -= last - first;
      first = last;
    } else {
      frame.focus(range);
      make_poles_infinite(frame, range.begin, range.size() - 1);
      detour = true;
    }
  }
  frame.focus(swept);
  if (detour)
    place_poles(frame, range, with_real_betas({given.begin() + length(shifts), given.end()}));
  tidy_pole_blocks(frame, swept);
  frame.flush();
}

}  // namespace

template <class T>
void filter(Pair<T> pair, const std::vector<Ratio>& shifts) {
  require_shape(pair, 1);
  require_finite(pair);
  require_hessenberg(pair);
  require_points<T>(shifts, "shift");
  if (length(shifts) > pair.a.cols()) {
    throw InputError("a filter needs shifts <= columns, but " + std::to_string(shifts.size()) +
                     " > " + std::to_string(pair.a.cols()));
  }
  const UnitScaling<T> scaling(pair.a, pair.b);
  Frame<T> frame(pair);
  send_to_end(frame, scaling.scaled(shifts));
}

template <class T>
void make_last_pole_infinite(Pair<T> pair) {
  if (pair.a.cols() > 0) filter(pair, {Ratio::infinity()});
}

template <class T>
void reduce_recurrence(Pair<T> pair) {
  require_shape(pair, 1);
  require_finite(pair);
  Frame<T> frame(pair);
  make_poles_infinite(frame, 0, pair.a.cols());
  frame.flush();
}

template void filter(Pair<double>, const std::vector<Ratio>&);
template void filter(Pair<Complex>, const std::vector<Ratio>&);
template void make_last_pole_infinite(Pair<double>);
template void make_last_pole_infinite(Pair<Complex>);
template void reduce_recurrence(Pair<double>);
template void reduce_recurrence(Pair<Complex>);

}  // namespace rakes::dense
