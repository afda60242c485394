// A solve sweeps up the tree with L and down with U, or with U^T and L^T. The right-hand sides are
// interleaved, so that one unknown is one piece of memory; a front copies its own into columns.
#include <algorithm>
#include <rakes/error.hpp>

#include "frontal/lu.hpp"

namespace rakes::frontal {
namespace {

using std::size_t;

/// An entry of the factors costs a solve about so many flops of a matrix product.
constexpr double flops_per_double = 10;

/// One sweep up and one down, for `width` real columns.
template <class T, size_t width>
class Sweeps {
 public:
  Sweeps(Solver& solver, const std::vector<Node>& nodes, const Kernels<T>& kernels, size_t tallest,
         bool is_plain)
      : analysis_(solver.analysis),
        team_(solver.team),
        nodes_(nodes),
        kernels_(kernels),
        is_plain_(is_plain),
        top_(analysis_.top()),
        stride_((strips_for(tallest) | 1U) * strip_rows),
        vector_size_(strips_for(analysis_.order()) * strip_rows * width),
        top_size_(strips_for(analysis_.order() - top_) * strip_rows * width),
        scratch_size_((2 + strip_rows) * stride_ * width + top_size_),
        memory_(solver.storage.take(2 * vector_size_ + team_.size() * scratch_size_)) {}

  /// In the order of elimination.
  double* rhs() const { return memory_.get(); }
  double* solution() const { return memory_.get() + vector_size_; }

  void run() {
    const Analysis::Lane& top = analysis_.lanes.back();
    // Each lane keeps to itself what it adds to the rows of the top.
    team_.run([&](size_t k) {
      std::fill_n(top_rows(k), top_size_, 0.0);
      const Analysis::Lane& lane = analysis_.lanes[k];
      for (Id f = lane.first_front; f < lane.end_front; ++f) go_up(f, k, top_rows(k), false);
    });
    double* shared = rhs() + top_ * width;
    for (size_t k = 0; k < team_.size(); ++k) {
      std::transform(shared, rhs() + analysis_.order() * width, top_rows(k), shared, std::plus<>());
    }
    for (Id f = top.first_front; f < top.end_front; ++f) go_up(f, 0, shared, true);
    for (Id f = top.end_front; f-- > top.first_front;) go_down(f, 0, true);
    team_.run([&](size_t k) {
      const Analysis::Lane& lane = analysis_.lanes[k];
      for (Id f = lane.end_front; f-- > lane.first_front;) go_down(f, k, false);
    });
  }

 private:
  double* scratch(size_t member) const {
    return memory_.get() + 2 * vector_size_ + member * scratch_size_;
  }
  double* sums(size_t member) const { return scratch(member) + 2 * stride_ * width; }
  double* top_rows(size_t member) const { return sums(member) + strip_rows * stride_ * width; }
  static View<double> columns_at(double* data, size_t rows) {
    return {data, rows, width, (strips_for(rows) | 1U) * strip_rows};
  }

  static double& at(View<double> w, size_t i, size_t j) {
    return width > 2 ? w.data[i * width + j] : w(i, j);
  }
  static void read(const double* __restrict from, View<double> w, size_t i) {
    for (size_t j = 0; j < width; ++j) at(w, i, j) = from[j];
  }
  static void write(View<double> w, size_t i, double* __restrict to) {
    for (size_t j = 0; j < width; ++j) to[j] = at(w, i, j);
  }
  static void add(View<double> w, size_t i, double* __restrict to) {
    for (size_t j = 0; j < width; ++j) to[j] += at(w, i, j);
  }
  static void clear_from(size_t row, View<double> w) {
    const size_t count = strips_for(w.rows) * strip_rows - row;
    if (width > 2) return void(std::fill_n(&at(w, row, 0), count * width, 0.0));
    for (size_t j = 0; j < width; ++j) std::fill_n(&at(w, row, j), count, 0.0);
  }
  static void divide(const Node& node, View<double> w, size_t i, double* __restrict to) {
    constexpr size_t vectors = width / parts<T>;
    const double* inverse = node.inverses + i * parts<T>;
    for (size_t j = 0; j < vectors; ++j) {
      if constexpr (parts<T> == 1) {
        to[j] = inverse[0] * at(w, i, j);
      } else {
        to[j] = inverse[0] * at(w, i, j) - inverse[1] * at(w, i, vectors + j);
        to[vectors + j] = inverse[0] * at(w, i, vectors + j) + inverse[1] * at(w, i, j);
      }
    }
  }

  /// The strips wholly below the diagonal, if there are enough to share; else none.
  Strips shared_strips(const Trapezoid& l, bool may_share) const {
    constexpr size_t least_size = 1 << 15;
    const size_t first = strips_for(l.columns);
    const bool is_worth_it = may_share && l.size() - l.size_before(first) >= least_size;
    return {is_worth_it ? first : l.strips(), l.strips()};
  }
  Strips part_of(Strips strips, size_t member) const {
    const size_t count = strips.last - strips.first;
    return {strips.first + count * member / team_.size(),
            strips.first + count * (member + 1) / team_.size()};
  }

  void go_up(Id f, size_t member, double* top_rows, bool may_share) {
    const Node& node = nodes_[f];
    const Trapezoid& l = is_plain_ ? node.lower : node.upper;
    const Id* ids = is_plain_ ? node.row_ids : node.column_ids;
    const Lists::Range border = analysis_.borders[f];
    const size_t summed = l.rows - border.size();
    const View<double> w = columns_at(scratch(member), l.rows);
    double* b = rhs();
    for (size_t i = 0; i < summed; ++i) read(b + ids[i] * width, w, i);
    clear_from(summed, w);

    const Strips shared = shared_strips(l, may_share);
    kernels_.forward(l, {0, shared.first}, w);
    if (shared.first < shared.last) {
      team_.run([&](size_t k) { kernels_.forward(l, part_of(shared, k), w); });
    }

    for (size_t i = 0; i < l.columns; ++i) divide(node, w, i, b + ids[i] * width);
    for (size_t i = l.columns; i < summed; ++i) write(w, i, b + ids[i] * width);
    for (size_t i = 0; i < border.size(); ++i) {
      double* to = border[i] < top_ ? b + border[i] * width : top_rows + (border[i] - top_) * width;
      add(w, summed + i, to);
    }
  }

  void go_down(Id f, size_t member, bool may_share) {
    const Node& node = nodes_[f];
    const Trapezoid& l = is_plain_ ? node.upper : node.lower;
    const Id* pivot_ids = is_plain_ ? node.row_ids : node.column_ids;
    const Id* ids = is_plain_ ? node.column_ids : node.row_ids;
    const Lists::Range border = analysis_.borders[f];
    const size_t summed = l.rows - border.size();
    const View<double> w = columns_at(scratch(member), l.rows);
    double* x = solution();
    for (size_t i = 0; i < l.columns; ++i) read(rhs() + pivot_ids[i] * width, w, i);
    for (size_t i = l.columns; i < summed; ++i) read(x + ids[i] * width, w, i);
    for (size_t i = 0; i < border.size(); ++i) read(x + border[i] * width, w, summed + i);
    clear_from(l.rows, w);

    const Strips shared = shared_strips(l, may_share);
    if (shared.first < shared.last) {
      const auto effect_of = [&](size_t k) {
        return columns_at(scratch(k) + stride_ * width, l.columns);
      };
      team_.run([&](size_t k) {
        clear_from(0, effect_of(k));
        kernels_.backward(l, part_of(shared, k), w, effect_of(k), sums(k));
      });
      for (size_t k = 0; k < team_.size(); ++k) {
        for (size_t i = 0; i < l.columns; ++i) {
          for (size_t j = 0; j < width; ++j) at(w, i, j) += at(effect_of(k), i, j);
        }
      }
    }
    kernels_.backward(l, {0, shared.first}, w, w, sums(member));

    for (size_t i = 0; i < l.columns; ++i) write(w, i, x + ids[i] * width);
  }

  const Analysis& analysis_;
  Team& team_;
  const std::vector<Node>& nodes_;
  const Kernels<T>& kernels_;
  bool is_plain_;
  size_t top_;
  size_t stride_;
  size_t vector_size_;
  size_t top_size_;
  size_t scratch_size_;
  Storage::Buffer memory_;
};

}  // namespace

template <class T>
void Lu<T>::solve(Operation operation, View<const double> rhs, View<double> x) const {
  if (status_ != Status::factorized) throw Error("there are no factors to solve with");
  const std::vector<Id>& unknowns = solver_->analysis.unknowns;
  const bool is_plain = operation == Operation::plain;
  // A^H x = b is A^T conj(x) = conj(b).
  const double imaginary_sign = parts<T> == 2 && operation == Operation::adjoint ? -1 : 1;
  const auto sweep = [&](auto width, size_t first) {
    const size_t count = std::min<size_t>(width, rhs.columns - first);
    const double flops = flops_per_double * static_cast<double>(unknowns.size() * (count + 4));
    Sweeps<T, width> sweeps(*solver_, nodes_, kernels_, tallest_, is_plain);
    const auto place = [&](size_t k, size_t j) {
      return k * width + j % parts<T> * (width / parts<T>)+j / parts<T>;
    };
    const auto factor = [&](bool is_scaled, size_t k, size_t j) {
      return (is_scaled ? scales_[k] : 1) * (j % 2 == 1 ? imaginary_sign : 1);
    };
    solver_->team.share(unknowns.size(), flops, [&](size_t from, size_t to) {
      for (size_t k = from; k < to; ++k) {
        for (size_t j = 0; j < width; ++j) {
          sweeps.rhs()[place(k, j)] =
              j < count ? factor(is_plain, k, j) * rhs(unknowns[k], first + j) : 0;
        }
      }
    });
    sweeps.run();
    solver_->team.share(unknowns.size(), flops, [&](size_t from, size_t to) {
      for (size_t k = from; k < to; ++k) {
        for (size_t j = 0; j < count; ++j) {
          x(unknowns[k], first + j) = factor(!is_plain, k, j) * sweeps.solution()[place(k, j)];
        }
      }
    });
  };
  for (size_t first = 0; first < rhs.columns; first += wide * parts<T>) {
    const size_t left = rhs.columns - first;
    if (left > 2) {
      sweep(std::integral_constant<size_t, wide * parts<T>>(), first);
    } else if (left == 2) {
      sweep(std::integral_constant<size_t, 2>(), first);
    } else if constexpr (parts<T> == 1) {
      sweep(std::integral_constant<size_t, 1>(), first);
    }
  }
}

template void Lu<double>::solve(Operation, View<const double>, View<double>) const;
template void Lu<Complex>::solve(Operation, View<const double>, View<double>) const;

}  // namespace rakes::frontal
