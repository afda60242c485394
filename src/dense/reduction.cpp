// Reduction to a Hessenberg pair with prescribed poles (Camps, Meerbergen and Vandebril, "A
// rational QZ method", section 3).
//
// Each infinite pole of the Hessenberg-triangular form in turn is swapped to the top and changed
// there, the last pole first. The paper alternates these steps with those of the reduction to that
// form; they act on different rows and columns, so the blocked reduction can go first.

#include <string>

#include "dense/preparation.hpp"
#include "dense/sweep.hpp"
#include "dense/triangular_reduction.hpp"
#include "dense/validate.hpp"

namespace rakes::dense {
namespace {

template <class T>
class PoleIntroduction {
 public:
  PoleIntroduction(const Pair<T>& pair, std::vector<Ratio> poles, const Negligible& rounding)
      : frame_(pair), poles_(std::move(poles)), ends_pair_(poles_.size()), rounding_(rounding) {
    for (Index j = 0; j < length(poles_); j += width_of<T>(at(poles_, j))) {
      if (width_of<T>(at(poles_, j)) == 2) at(ends_pair_, j + 1) = true;
    }
  }

  std::vector<Deflation> run() {
    queue_parts({0, frame_.pair().a.rows()});
    while (!waiting_.empty()) {
      const Range block = waiting_.back();
      waiting_.pop_back();
      frame_.focus(block);
      make_poles_infinite(frame_, block.begin, block.size() - 1);
      introduce_all(block);
      tidy_pole_blocks(frame_, block);
    }
    frame_.flush();
    return deflations_;
  }

 private:
  // Splits `range` wherever it can. Its parts wait for the poles of their own positions.
  void queue_parts(Range range) {
    while (range.size() > 1) {
      const Range part = last_block(frame_, range, rounding_);
      if (part.begin > range.begin) deflations_.push_back({part.begin, introduced_});
      if (part.size() > 1) waiting_.push_back(part);
      range.end = part.begin;
    }
  }

  // Moves the infinite pole at position `from` to the top, and leaves the window over the block.
  void raise(Range block, Index from) {
    std::int64_t swaps = 0;
    while (from > block.begin) {
      Index to = std::max(block.begin, from - largest_single_window);
      if (to > block.begin) to -= block_at(frame_, block, to - 1) - 1;
      frame_.focus({to, from + 2});
      move_up(frame_, from, 1, to, swaps);
      from = to;
    }
    frame_.focus(block);
  }

  // The poles before `end` are in their final order, and are bound for the last positions.
  void introduce_all(Range block) {
    for (Index end = block.begin; end + 1 < block.end;) {
      const Index target = block.end - 2 - (end - block.begin);
      Ratio pole = at(poles_, target);
      if (width_of<T>(pole) == 2 && (!at(ends_pair_, target) || target == block.begin)) {
        pole = Ratio::infinity();
      }
      for (Index k = 0; k < width_of<T>(pole); ++k) raise(block, end++);
      change_first_pole(frame_, block, pole);
      introduced_ += width_of<T>(pole);

      deflate_first(frame_, block, rounding_, rounding_.b);
      const Index top = last_block(frame_, {block.begin, end + 1}, rounding_).begin;
      if (top == block.begin) continue;
      deflations_.push_back({top, introduced_});
      queue_parts({block.begin, top});
      block.begin = top;
    }
    Mirror<T> mirror(frame_);
    while (block.size() > 1 && deflate_first(mirror, mirrored(block), rounding_, rounding_.b)) {
      deflations_.push_back({--block.end, introduced_});
    }
    while (block.size() > 1 && deflate_first(frame_, block, rounding_, rounding_.b)) {
      deflations_.push_back({++block.begin, introduced_});
    }
  }

  Frame<T> frame_;
  std::vector<Ratio> poles_;
  std::vector<bool> ends_pair_;
  Negligible rounding_;
  std::vector<Range> waiting_;
  std::vector<Deflation> deflations_;
  Index introduced_ = 0;
};

}  // namespace

template <class T>
std::vector<Deflation> reduce_to_hessenberg(Pair<T> pair, const std::vector<Ratio>& poles) {
  require_shape(pair);
  require_finite(pair);
  require_points<T>(poles, "pole");
  const Index n = pair.a.rows();
  if (length(poles) != std::max<Index>(n - 1, 0)) {
    throw InputError("a pair of size " + std::to_string(n) + " takes one pole fewer, not " +
                     std::to_string(poles.size()));
  }
  const UnitScaling<T> scaling(pair.a, pair.b);
  const Negligible rounding = Negligible::normwise(pair.a, pair.b);
  const Range range = triangularize(pair, {0, n}, rounding).range;
  reduce_to_hessenberg_triangular(pair, range);
  return PoleIntroduction<T>(pair, scaling.scaled(poles), rounding).run();
}

template <class T>
std::vector<Ratio> poles(const Pair<T>& hessenberg_form) {
  const Pair<T> matrices{hessenberg_form.a, hessenberg_form.b};
  require_shape(matrices, matrices.a.rows() > matrices.a.cols() ? 1 : 0);
  require_hessenberg(matrices);
  return read_poles(Frame<T>(matrices), {0, matrices.a.rows()});
}

std::vector<Ratio> poles_on_ellipse(const Ellipse& ellipse, Index nodes, Index count) {
  if (nodes <= 0 || nodes % 2 != 0 || count < 0) {
    throw InputError("poles on an ellipse need an even number of nodes > 0 and a count >= 0, not " +
                     std::to_string(nodes) + " and " + std::to_string(count));
  }
  const Complex turn = std::polar(1.0, ellipse.angle);
  std::vector<Ratio> result;
  // A last pole without its conjugate goes to infinity. It is the last to be introduced.
  if (count % 2 != 0) result.push_back(Ratio::infinity());
  for (Index k = 0; length(result) < count; k = (k + 1) % (nodes / 2)) {
    const double t = pi * static_cast<double>(2 * k + 1) / static_cast<double>(nodes);
    const Complex offset(ellipse.radius_x * std::cos(t), ellipse.radius_y * std::sin(t));
    result.push_back({ellipse.center + turn * offset});
    result.push_back({ellipse.center + turn * std::conj(offset)});
  }
  return result;
}

template std::vector<Deflation> reduce_to_hessenberg(Pair<double>, const std::vector<Ratio>&);
template std::vector<Deflation> reduce_to_hessenberg(Pair<Complex>, const std::vector<Ratio>&);
template std::vector<Ratio> poles(const Pair<double>&);
template std::vector<Ratio> poles(const Pair<Complex>&);

}  // namespace rakes::dense
