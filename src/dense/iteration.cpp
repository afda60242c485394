// The rational QZ iteration (Camps, Meerbergen and Vandebril, "A rational QZ method", section 4):
// take the last block that does not split, deflate what can be deflated, and otherwise sweep.

#include "dense/iteration.hpp"

#include "dense/early_deflation.hpp"
#include "dense/shifts.hpp"
#include "dense/sweep.hpp"

namespace rakes::dense {
namespace {

// Sweeps without a deflation before one with exceptional shifts. From then on entries are also
// judged against the whole pair, since neighbours that are zero or noise say nothing.
constexpr int patience = 8;
// A small pair may need as many shifts as one of this size.
constexpr Index smallest_budgeted_size = 10;
// Early deflation is repeated without a sweep when it clears this share of its window.
constexpr double good_yield = 0.3;
// A single window is kept until the block has shrunk by this many rows, which lets the lists of
// rotations grow long.
constexpr Index window_slack = 8;

struct Effort {
  Index shifts;
  Index deflation_window;  // 0 for no early deflation
};

// More shifts save passes over the rows and columns outside the window, and cost more inside it
// and in early deflation. Timings of random pairs are flat around this balance.
constexpr double rows_per_shift = 15;
constexpr Index fewest_shifts = 4;
constexpr Index most_shifts = 64;

// The window leaves enough eigenvalues for the shifts when a third of it deflates.
Index window_for(Index shifts) { return shifts * 3 / 2; }

// For a block of `size` rows whose rotations are applied to vectors of length `reach`.
Effort default_effort(Index size, Index reach) {
  if (size <= largest_single_window) return {1, 0};
  const double balance = std::sqrt(static_cast<double>(size * reach)) / rows_per_shift;
  const Index shifts =
      std::clamp(static_cast<Index>(balance), fewest_shifts, std::min(most_shifts, size / 4));
  return {shifts, window_for(shifts)};
}

template <class T>
class Iteration {
 public:
  Iteration(const Pair<T>& pair, const SchurOptions& options, const Negligible& rounding)
      : frame_(pair), options_(options), rounding_(rounding), random_(options.seed) {}

  SchurReport run(Range range) {
    const std::int64_t limit =
        options_.max_iterations_per_eigenvalue * std::max(range.size(), smallest_budgeted_size);
    while (range.size() > 0) {
      const Range block = last_block(frame_, range, floor());
      if (block.begin != current_.begin || block.end != current_.end) stalled_ = 0;
      current_ = block;
      if (block.size() == 1) {
        T& beta = frame_.b(block.begin, block.begin);
        if (abs1(beta) <= rounding_.b) beta = 0.0;
        range.end = block.begin;
        continue;
      }
      look_at(block);
      if (deflate_ends(block)) continue;
      if (block.size() == 2) {
        if (!settle_block(frame_, block.begin, rounding_.b)) break;
        if (frame_.a(block.begin + 1, block.begin) != 0.0) range.end = block.begin;
      } else {
        if (report_.iterations >= limit) break;
        if (options_.monitor) options_.monitor();
        step(block);
      }
    }
    frame_.flush();
    report_.unconverged = range.size() > 0 ? range.end : 0;
    return report_;
  }

 private:
  Negligible floor() const { return stalled_ < patience ? Negligible() : rounding_; }

  // Makes the window cover the block.
  void look_at(Range block) {
    const Range window = frame_.window();
    if (window.begin <= block.begin && block.end <= window.end &&
        window.size() <= std::min(block.size() + window_slack, largest_single_window)) {
      return;
    }
    if (options_.eigenvalues_only) {
      frame_.confine(block);
    } else {
      frame_.focus(block);
    }
  }

  bool deflate_ends(Range block) {
    // A pole block at the top can hide a converged pair of eigenvalues, and is about to go anyway.
    if (block_at(frame_, block, block.begin) == 2) {
      make_poles_infinite(frame_, block.begin, 2);
      return true;
    }
    Mirror<T> mirror(frame_);
    return deflate_first(mirror, mirrored(block), floor(), rounding_.b) ||
           deflate_first(frame_, block, floor(), rounding_.b) ||
           deflate_infinite(frame_, block, rounding_.b) ||
           deflate_infinite(mirror, mirrored(block), rounding_.b);
  }

  Effort effort_for(Range block) const {
    const Index reach = options_.eigenvalues_only ? block.size() : frame_.pair().a.rows();
    Effort effort = default_effort(block.size(), reach);
    if (options_.shifts > 0) {
      // A block that is hardly larger than the pack has no use for it.
      const Index wanted = options_.shifts;
      effort.shifts = block.size() >= 2 * wanted ? wanted : std::min(effort.shifts, wanted);
      if (effort.deflation_window > 0) {
        effort.deflation_window = std::max(effort.deflation_window, window_for(effort.shifts));
      }
    }
    if (options_.shifts == 1 || !options_.early_deflation) effort.deflation_window = 0;
    return effort;
  }

  void step(Range block) {
    const Effort effort = effort_for(block);
    std::vector<Ratio> shifts;
    if (++stalled_ % patience == 0) {
      shifts = exceptional_shifts(frame_.pair(), block, stalled_ / patience, random_);
    } else if (effort.deflation_window > 0) {
      const EarlyDeflation found =
          deflate_early(frame_, block, effort.deflation_window,
                        options_.poles != PoleStrategy::infinity, rounding_);
      if (static_cast<double>(found.deflated) >
          good_yield * static_cast<double>(effort.deflation_window)) {
        return;
      }
      block.end -= found.deflated;
      shifts = last_shifts<T>(found.shifts, effort.shifts);
      look_at(block);
    } else if (effort.shifts > 1) {
      shifts = rayleigh_values(frame_.pair(), {block.end - effort.shifts, block.end}, rounding_);
    }
    if (shifts.empty()) shifts = wilkinson_shifts(frame_.pair(), block);
    report_.iterations += length(shifts);
    if (!sweep(block, shifts)) {
      // Two pole blocks refused to swap. Nothing refuses to pass an infinite pole.
      look_at(block);
      make_poles_infinite(frame_, block.begin, block.size() - 1);
    }
    if (block.size() > largest_single_window) frame_.flush();
  }

  bool sweep(Range block, const std::vector<Ratio>& shifts) {
    if (!chase_shifts(frame_, block, shifts, report_.swaps)) return false;
    const Index count = length(shifts);
    // Poles that lie on a cluster of eigenvalues can be the cause of stagnation.
    const PoleStrategy strategy = stalled_ < patience ? options_.poles : PoleStrategy::infinity;
    if (is_real<T> && strategy != PoleStrategy::infinity) {
      // A converged pair of eigenvalues shows only while the last poles form no block.
      if (!end_sweep(block, PoleStrategy::infinity, count)) return false;
      const Range last{std::max(block.begin, block.end - count - 2), block.end};
      for (Index s = last.begin + 1; s < last.end; ++s) {
        if (split_at(frame_, block, s, floor())) return true;
      }
    }
    return end_sweep(block, strategy, count);
  }

  bool end_sweep(Range block, PoleStrategy strategy, Index count) {
    if (strategy == PoleStrategy::wilkinson || strategy == PoleStrategy::rayleigh) {
      if (block.size() > largest_single_window) frame_.flush();
    }
    const std::vector<Ratio> poles =
        new_poles(frame_.pair(), block, strategy, count, rounding_, random_);
    return replace_last_poles(frame_, block, poles, report_.swaps);
  }

  Frame<T> frame_;
  SchurOptions options_;
  Negligible rounding_;
  Random random_;
  SchurReport report_;
  Range current_;
  int stalled_ = 0;
};

}  // namespace

template <class T>
SchurReport iterate(const Pair<T>& pair, Range range, const SchurOptions& options,
                    const Negligible& rounding) {
  return Iteration<T>(pair, options, rounding).run(range);
}

template SchurReport iterate(const Pair<double>&, Range, const SchurOptions&, const Negligible&);
template SchurReport iterate(const Pair<Complex>&, Range, const SchurOptions&, const Negligible&);

}  // namespace rakes::dense
