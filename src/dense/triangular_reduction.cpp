// Moler and Stewart's reduction, a panel of columns at a time, in the spirit of Kagstrom, Kressner,
// Quintana-Orti and Quintana-Orti, "Blocked algorithms for the reduction to Hessenberg-triangular
// form revisited".
//
// Each column of A is cleared by a chain of row rotations from the bottom up, and B is kept
// triangular by a chain of column rotations. Only the trailing triangle of B is rotated at once.
// The next column of A comes from one matrix-vector product, and everything else meets all the
// chains of a panel together, in an order that stays in the cache.

#include "dense/triangular_reduction.hpp"

#include "dense/lapack.hpp"

namespace rakes::dense {
namespace {

// Columns in a panel. The work of forming a column grows with it, and the traffic to memory falls.
constexpr Index panel_width = 32;
// Columns of B that take the row rotations, and then the column rotations while they are cached.
constexpr Index strip_width = 32;

// The chains of a panel, each with falling indices.
template <class T>
using Chains = std::vector<RotationList<T>>;

// Multiplies x from the left by a chain of row rotations (direction = 1), or by the matrix of a
// chain of column rotations (direction = -1). The entry that neighbours share stays in a register.
template <Index direction, class T>
void apply_to_vector(const RotationList<T>& chain, T* x) {
  const Index count = length(chain);
  const auto nth = [&](Index k) -> auto& { return at(chain, direction > 0 ? k : count - 1 - k); };
  for (Index k = 0; k < count;) {
    Index index = nth(k).index;
    T* place = x + index + (direction > 0 ? 1 : 0);
    T shared = *place;
    do {
      T fresh = place[-direction];
      // Seen from the shared entry, both kinds of chain turn the same way.
      nth(k).rotation.reversed().apply(shared, fresh);
      *place = shared;
      shared = fresh;
      place -= direction;
      index -= direction;
    } while (++k < count && nth(k).index == index);
    *place = shared;
  }
}

// Applies the chains in waves from the bottom up. A rotation depends on the one below it in its own
// chain and on the one above it in the chain before, so each chain lags one row behind the last.
template <class T, class Apply>
void in_waves(const Chains<T>& chains, Range rows, const Apply& apply) {
  std::vector<std::size_t> next(chains.size());
  RotationList<T> wave;
  for (Index front = rows.end; front + length(chains) > rows.begin;) {
    front -= panel_width;
    wave.clear();
    for (Index k = 0; k < length(chains); ++k) {
      const RotationList<T>& chain = at(chains, k);
      for (std::size_t& i = at(next, k); i < chain.size() && chain[i].index >= front + k; ++i) {
        wave.push_back(chain[i]);
      }
    }
    apply(wave);
  }
}

template <class T>
class Panel {
 public:
  // The panel starts at column `first`, and the rows from `end` on take no part.
  Panel(const Pair<T>& pair, Index first, Index end)
      : pair_(pair), kernels_(best_kernels<T>()), first_(first), rows_{first + 1, end} {}

  void clear_column(Index j) {
    std::vector<T> column = current_column(j);
    RotationList<T> chain;
    for (Index i = rows_.end - 2; i > j; --i) {
      if (at(column, i + 1) == 0.0) continue;
      chain.push_back({zero_second(at(column, i), at(column, i + 1)), i});
      chain.back().rotation.apply(at(column, i), at(column, i + 1));
    }
    col_chains_.push_back(rotate_triangle(chain));
    row_chains_.push_back(std::move(chain));
  }

  void finish() {
    const Index n = pair_.a.cols();
    in_waves(col_chains_, rows_, [&](const RotationList<T>& wave) {
      kernels_.rotate_cols_by_list(pair_.a.block(0, 0, rows_.end, n), wave);
      kernels_.rotate_cols_by_list(pair_.b.block(0, 0, rows_.begin, n), wave);
      kernels_.rotate_cols_by_list(pair_.z, wave);
    });
    in_waves(row_chains_, rows_, [&](RotationList<T>& wave) {
      kernels_.rotate_rows_by_list(pair_.a.block(0, first_, n, n - first_), wave);
      kernels_.rotate_rows_by_list(pair_.b.block(0, rows_.end, n, n - rows_.end), wave);
      for (auto& placed : wave) placed.rotation = placed.rotation.conjugated();
      kernels_.rotate_cols_by_list(pair_.q, wave);
    });
    for (Index j = first_; j < first_ + length(row_chains_); ++j) {
      for (Index i = j + 2; i < rows_.end; ++i) pair_.a(i, j) = 0.0;
    }
  }

 private:
  // Column j of A as the chains so far would leave it, in the rows that they touch.
  std::vector<T> current_column(Index j) const {
    std::vector<T> column(static_cast<std::size_t>(rows_.end));
    std::vector<T> weights(column);
    at(weights, j) = 1.0;
    for (auto chain = col_chains_.rbegin(); chain != col_chains_.rend(); ++chain) {
      apply_to_vector<-1>(*chain, weights.data());
    }
    Index end = rows_.end;
    while (end > j + 1 && at(weights, end - 1) == 0.0) --end;
    multiply_vector<T>(pair_.a.block(rows_.begin, first_, rows_.size(), end - first_),
                       &at(weights, first_), &at(column, rows_.begin));
    for (const RotationList<T>& chain : row_chains_) apply_to_vector<1>(chain, column.data());
    return column;
  }

  // Applies a chain of row rotations to B, and returns the chain that makes it triangular again.
  RotationList<T> rotate_triangle(const RotationList<T>& chain) const {
    const MatrixView<T> b = pair_.b;
    RotationList<T> answer;
    if (chain.empty()) return answer;
    RotationList<T> reaching = chain;
    RotationList<T> single(1);
    for (Index end = rows_.end; !reaching.empty(); end -= strip_width) {
      const Index begin = std::max(end - strip_width, chain.back().index);
      kernels_.rotate_rows_by_list(b.block(0, begin, b.rows(), end - begin), reaching);
      auto g = reaching.begin();
      for (; g != reaching.end() && g->index >= begin; ++g) {
        const Index i = g->index;
        single[0] = {zero_first(b(i + 1, i), b(i + 1, i + 1)), i};
        kernels_.rotate_cols_by_list(b.block(rows_.begin, 0, i + 2 - rows_.begin, b.cols()),
                                     single);
        b(i + 1, i) = 0.0;
        answer.push_back(single[0]);
      }
      reaching.erase(reaching.begin(), g);
    }
    return answer;
  }

  Pair<T> pair_;
  Kernels<T> kernels_;
  Index first_;
  Range rows_;
  Chains<T> row_chains_;
  Chains<T> col_chains_;
};

}  // namespace

template <class T>
void reduce_to_hessenberg_triangular(const Pair<T>& pair, Range range,
                                     const std::function<void()>& monitor) {
  for (Index first = range.begin; first + 2 < range.end; first += panel_width) {
    if (monitor) monitor();
    Panel<T> panel(pair, first, range.end);
    for (Index j = first; j < std::min(first + panel_width, range.end - 2); ++j) {
      panel.clear_column(j);
    }
    panel.finish();
  }
}

template void reduce_to_hessenberg_triangular(const Pair<double>&, Range,
                                              const std::function<void()>&);
template void reduce_to_hessenberg_triangular(const Pair<Complex>&, Range,
                                              const std::function<void()>&);

}  // namespace rakes::dense
