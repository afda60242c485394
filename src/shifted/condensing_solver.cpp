// Solves with a companion pencil through a factorisation of the polynomial, whose order is smaller.
//
// A link is a row r that says u y[r + 1] + d y[r] = f[r], with u from A and d from B. Consecutive
// links and the row after them form a chain. The links give y = p + w z on a chain, for one new
// unknown z, and the last rows of the chains then give S z = f - M p. Up to scaling, S is the
// polynomial at the pole. z is the unknown at which |w| is largest, the anchor, so that no
// multiplier exceeds 1 wherever the pole is, infinity included.
//
// The links are read from the entries, so this holds for any part or scaling of the pencil.
#include <algorithm>
#include <numeric>

#include "shifted/direct_solver.hpp"
#include "shifted/shifted_entry.hpp"

namespace rakes::shifted {
namespace {

using space::Block;
using space::Index;
using space::MergedPencil;

template <class T>
constexpr Index width = std::is_same_v<T, Complex> ? 2 : 1;

template <class T>
T narrowed(Complex z) {
  if constexpr (width<T> == 2) {
    return z;
  } else {
    return z.real();
  }
}

// The standard product checks for NaN, which makes it several times as slow.
double times(double x, double y) { return x * y; }
Complex times(Complex x, Complex y) {
  return {x.real() * y.real() - x.imag() * y.imag(), x.real() * y.imag() + x.imag() * y.real()};
}
double conjugate(double x) { return x; }
Complex conjugate(Complex x) { return std::conj(x); }

template <class T>
std::vector<T> read(const Block& x, Index first) {
  const double* real = x.column(first);
  std::vector<T> values(real, real + x.rows());
  if constexpr (width<T> == 2) {
    const double* imag = x.column(first + 1);
    for (std::size_t i = 0; i < values.size(); ++i) values[i].imag(imag[i]);
  }
  return values;
}

template <class T>
void write(const std::vector<T>& values, Block& x, Index first) {
  std::transform(values.begin(), values.end(), x.column(first), [](T z) { return std::real(z); });
  if constexpr (width<T> == 2) {
    std::transform(values.begin(), values.end(), x.column(first + 1), [](T z) { return z.imag(); });
  }
}

using Transfer = std::vector<double> (space::Halo::*)(const std::vector<double>&) const;

/// Collective.
template <class T>
std::vector<T> transferred(const MergedPencil& pencil, Transfer transfer, std::vector<T> values) {
  if (pencil.layout.comm().size() == 1) return values;
  const auto part = [&](auto&& pick) {
    std::vector<double> numbers(values.size());
    std::transform(values.begin(), values.end(), numbers.begin(), pick);
    return (pencil.halo.*transfer)(numbers);
  };
  const std::vector<double> real = part([](T z) { return std::real(z); });
  std::vector<T> result(real.begin(), real.end());
  if constexpr (width<T> == 2) {
    const std::vector<double> imag = part([](T z) { return z.imag(); });
    for (std::size_t i = 0; i < result.size(); ++i) result[i].imag(imag[i]);
  }
  return result;
}

/// The entries that hold d and u.
struct Link {
  std::size_t own = 0;
  std::size_t next = 0;
};

Link entries_of_link(const MergedPencil& pencil, std::size_t row) {
  const std::size_t k = pencil.offsets[row];
  return pencil.columns[k] == row ? Link{k, k + 1} : Link{k + 1, k};
}

bool is_link(const MergedPencil& pencil, std::size_t row) {
  if (row + 1 == pencil.rows() || pencil.offsets[row + 1] - pencil.offsets[row] != 2) return false;
  const auto [own, next] = entries_of_link(pencil, row);
  return pencil.columns[own] == row && pencil.columns[next] == row + 1 && pencil.a[own] == 0.0 &&
         pencil.b[own] != 0.0 && pencil.a[next] != 0.0 && pencil.b[next] == 0.0;
}

/// What does not depend on the pole.
struct Chains {
  /// Collective.
  explicit Chains(const MergedPencil& whole);

  std::size_t count() const { return starts.size() - 1; }
  std::size_t last(std::size_t chain) const { return starts[chain + 1] - 1; }

  const MergedPencil& pencil;
  std::vector<std::size_t> starts;
  /// Holds the latest S as a - i b, where the other solver reads it.
  MergedPencil condensed;
  /// For each entry of the pencil outside the links, the entry of S that it adds to.
  std::vector<std::size_t> places;
};

std::vector<std::size_t> chain_starts(const MergedPencil& pencil) {
  std::vector<std::size_t> starts{0};
  for (std::size_t row = 0; row < pencil.rows(); ++row) {
    if (!is_link(pencil, row)) starts.push_back(row + 1);
  }
  return starts;
}

Chains::Chains(const MergedPencil& whole)
    : pencil(whole),
      starts(chain_starts(whole)),
      condensed{space::Layout::contiguous(whole.layout.comm(), static_cast<Index>(count())),
                {},
                {0},
                {},
                {},
                {}},
      places(whole.columns.size()) {
  const std::int64_t first = whole.layout.comm().sum_before(static_cast<std::int64_t>(count()));
  std::vector<double> ids(pencil.rows());
  std::vector<std::uint32_t> column_of(pencil.halo.columns());
  for (std::size_t chain = 0; chain < count(); ++chain) {
    for (std::size_t row = starts[chain]; row <= last(chain); ++row) {
      ids[row] = static_cast<double>(first) + static_cast<double>(chain);
      column_of[row] = static_cast<std::uint32_t>(chain);
    }
  }
  ids = pencil.halo.spread(ids);
  std::vector<std::int64_t> ghosts;
  for (std::size_t j = pencil.rows(); j < ids.size(); ++j)
    ghosts.push_back(static_cast<std::int64_t>(ids[j]));
  std::sort(ghosts.begin(), ghosts.end());
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
  for (std::size_t j = pencil.rows(); j < ids.size(); ++j) {
    const auto ghost =
        std::lower_bound(ghosts.begin(), ghosts.end(), static_cast<std::int64_t>(ids[j]));
    column_of[j] =
        static_cast<std::uint32_t>(count() + static_cast<std::size_t>(ghost - ghosts.begin()));
  }
  condensed.halo = space::Halo(condensed.layout, ghosts);

  // One past the entry that last held each column; it is in this row if beyond the row's start.
  std::vector<std::size_t> entry_after(condensed.halo.columns());
  for (std::size_t chain = 0; chain < count(); ++chain) {
    for (std::size_t k = pencil.offsets[last(chain)]; k < pencil.offsets[last(chain) + 1]; ++k) {
      const std::uint32_t column = column_of[pencil.columns[k]];
      if (entry_after[column] <= condensed.offsets.back()) {
        condensed.columns.push_back(column);
        entry_after[column] = condensed.columns.size();
      }
      places[k] = entry_after[column] - 1;
    }
    condensed.offsets.push_back(condensed.columns.size());
  }
}

template <class T>
class CondensedFactorization final : public Factorization {
 public:
  /// Collective. Leaves S in the chains.
  CondensedFactorization(Chains& chains, const Pole& pole) : chains_(chains) {
    eliminate_links(pole);
    condense(pole, chains.condensed);
  }

  /// Collective. False if S is singular.
  bool factorize(DirectSolver& solver, Pivoting pivoting) {
    factors_ = solver.factorize(Pole(width<T> == 2 ? Complex(0, 1) : Complex(1)), pivoting);
    if (!factors_) return false;
    const space::Comm& comm = chains_.pencil.layout.comm();
    const auto held = static_cast<double>(coupling_.size() + 3 * weights_.size());
    size_ = factors_->size();
    size_.entries += work_per_entry * comm.sum(held);
    size_.megabytes += 1e-6 * (sizeof(T) + sizeof(std::uint32_t)) * comm.max(held);
    return true;
  }

  Block solve(const Block& rhs, Side side) override {
    if (rhs.columns() < width<T>) return solve(rhs.copy(2), side);
    const bool is_plain = side == Side::plain;
    // Between the two halves, the solution holds p; or for the adjoint, nothing.
    Block x(rhs.layout(), rhs.columns());
    Block reduced(chains_.condensed.layout, rhs.columns());
    for (Index j = 0; j < rhs.columns(); j += width<T>) {
      std::vector<T> f = read<T>(rhs, j);
      write(is_plain ? reduce(f) : reduce_adjoint(f), reduced, j);
      if (is_plain) write(f, x, j);
    }
    const Block z = factors_->solve(reduced, side);
    for (Index j = 0; j < rhs.columns(); j += width<T>) {
      write(is_plain ? expand(read<T>(x, j), read<T>(z, j))
                     : expand_adjoint(read<T>(rhs, j), read<T>(z, j)),
            x, j);
    }
    return x;
  }

  FactorSize size() const override { return size_; }

 private:
  /// An entry of a sparse product costs this share of one in a solve of MUMPS.
  static constexpr double work_per_entry = 0.3;

  void eliminate_links(const Pole& pole) {
    const MergedPencil& pencil = chains_.pencil;
    weights_.assign(pencil.rows(), 1);
    inverse_pivots_.resize(pencil.rows());
    others_.resize(pencil.rows());
    const auto link_at = [&](std::size_t row) {
      const auto [own, next] = entries_of_link(pencil, row);
      return std::pair(narrowed<T>(shifted_entry(pencil, pole, own)),
                       narrowed<T>(shifted_entry(pencil, pole, next)));
    };
    for (std::size_t chain = 0; chain < chains_.count(); ++chain) {
      const std::size_t first = chains_.starts[chain];
      const std::size_t last = chains_.last(chain);
      std::size_t anchor = first;
      double growth = 1;  // of |w| since the anchor
      for (std::size_t r = first; r < last; ++r) {
        const auto [d, u] = link_at(r);
        growth *= std::abs(d) / std::abs(u);
        if (growth > 1) anchor = r + 1;
        growth = std::min(growth, 1.0);
      }
      anchors_.push_back(anchor);
      for (std::size_t r = first; r < last; ++r) {
        const auto [d, u] = link_at(r);
        inverse_pivots_[r] = 1.0 / (r < anchor ? d : u);
        others_[r] = r < anchor ? u : d;
      }
      for (std::size_t r = anchor; r < last; ++r) weights_[r + 1] = step(r, 0, weights_[r]);
      for (std::size_t r = anchor; r-- > first;) weights_[r] = step(r, 0, weights_[r + 1]);
    }
  }

  /// The unknown of a link that is further from the anchor, from the nearer one.
  T step(std::size_t link, T f, T known) const {
    return times(inverse_pivots_[link], f - times(others_[link], known));
  }

  /// Collective.
  void condense(const Pole& pole, MergedPencil& condensed) {
    const MergedPencil& pencil = chains_.pencil;
    const std::vector<T> weights = transferred(pencil, &space::Halo::spread, weights_);
    std::vector<double> is_anchor(pencil.rows());
    for (const std::size_t anchor : anchors_) is_anchor[anchor] = 1;
    is_anchor = pencil.halo.spread(is_anchor);
    pencil.layout.comm().together([&] {
      condensed.a.real.assign(condensed.columns.size(), 0);
      condensed.b.real.assign(condensed.columns.size(), 0);
      for (std::size_t chain = 0; chain < chains_.count(); ++chain) {
        const std::size_t row = chains_.last(chain);
        for (std::size_t k = pencil.offsets[row]; k < pencil.offsets[row + 1]; ++k) {
          const std::uint32_t column = pencil.columns[k];
          const T entry = narrowed<T>(shifted_entry(pencil, pole, k));
          const T term = times(entry, weights[column]);
          condensed.a.real[chains_.places[k]] += std::real(term);
          condensed.b.real[chains_.places[k]] -= std::imag(term);
          if (is_anchor[column] != 0) continue;
          coupling_.push_back(entry);
          columns_.push_back(column);
        }
        offsets_.push_back(columns_.size());
      }
    });
  }

  /// Collective. Returns the right-hand side for S, and replaces f by p.
  std::vector<T> reduce(std::vector<T>& f) const {
    std::vector<T> p(f.size());
    std::vector<T> reduced(chains_.count());
    for (std::size_t chain = 0; chain < reduced.size(); ++chain) {
      const std::size_t last = chains_.last(chain);
      for (std::size_t r = anchors_[chain]; r < last; ++r) p[r + 1] = step(r, f[r], p[r]);
      for (std::size_t r = anchors_[chain]; r-- > chains_.starts[chain];)
        p[r] = step(r, f[r], p[r + 1]);
      reduced[chain] = f[last];
    }
    f = transferred(chains_.pencil, &space::Halo::spread, std::move(p));
    for (std::size_t chain = 0; chain < reduced.size(); ++chain) {
      T sum = 0;
      for (std::size_t k = offsets_[chain]; k < offsets_[chain + 1]; ++k)
        sum += times(coupling_[k], f[columns_[k]]);
      reduced[chain] -= sum;
    }
    f.resize(weights_.size());
    return reduced;
  }

  std::vector<T> expand(std::vector<T> p, const std::vector<T>& z) const {
    for (std::size_t chain = 0; chain < z.size(); ++chain) {
      for (std::size_t r = chains_.starts[chain]; r <= chains_.last(chain); ++r)
        p[r] += times(weights_[r], z[chain]);
    }
    return p;
  }

  std::vector<T> reduce_adjoint(const std::vector<T>& f) const {
    std::vector<T> reduced(chains_.count());
    for (std::size_t chain = 0; chain < reduced.size(); ++chain) {
      for (std::size_t r = chains_.starts[chain]; r <= chains_.last(chain); ++r)
        reduced[chain] += times(conjugate(weights_[r]), f[r]);
    }
    return reduced;
  }

  /// Collective. z is the solution in the last rows. The columns beside the anchors give the rest,
  /// from the ends of each chain inwards.
  std::vector<T> expand_adjoint(std::vector<T> f, const std::vector<T>& z) const {
    std::vector<T> sums(chains_.pencil.halo.columns());
    for (std::size_t chain = 0; chain < z.size(); ++chain) {
      for (std::size_t k = offsets_[chain]; k < offsets_[chain + 1]; ++k)
        sums[columns_[k]] += times(conjugate(coupling_[k]), z[chain]);
    }
    sums = transferred(chains_.pencil, &space::Halo::collect, std::move(sums));
    std::vector<T> x(f.size());
    const auto settle = [&](std::size_t link, std::size_t outer, std::size_t inner) {
      x[link] = times(conjugate(inverse_pivots_[link]), f[outer] - sums[outer]);
      sums[inner] += times(conjugate(others_[link]), x[link]);
    };
    for (std::size_t chain = 0; chain < z.size(); ++chain) {
      x[chains_.last(chain)] = z[chain];
      for (std::size_t r = chains_.last(chain); r-- > anchors_[chain];) settle(r, r + 1, r);
      for (std::size_t r = chains_.starts[chain]; r < anchors_[chain]; ++r) settle(r, r, r + 1);
    }
    return x;
  }

  const Chains& chains_;
  std::vector<std::size_t> anchors_;
  std::vector<T> weights_;
  /// For each link, its entries for the unknown further from the anchor and for the nearer one.
  std::vector<T> inverse_pivots_;
  std::vector<T> others_;
  /// The last rows of the chains in compressed form, without the anchors' columns, where p is zero.
  std::vector<std::size_t> offsets_{0};
  std::vector<std::uint32_t> columns_;
  std::vector<T> coupling_;
  std::unique_ptr<Factorization> factors_;
  FactorSize size_;
};

class CondensingSolver final : public DirectSolver {
 public:
  CondensingSolver(const SparsePencil& pencil, const DirectChoice& choice)
      : pencil_(pencil),
        chains_(pencil.entries),
        solver_(make_direct_solver(SparsePencil(chains_.condensed), choice)) {}

  std::unique_ptr<Factorization> factorize(const Pole& pole, Pivoting pivoting) override {
    return pencil_.is_real_at(pole) ? factorize_as<double>(pole, pivoting)
                                    : factorize_as<Complex>(pole, pivoting);
  }

 private:
  template <class T>
  std::unique_ptr<Factorization> factorize_as(const Pole& pole, Pivoting pivoting) {
    auto factors = std::make_unique<CondensedFactorization<T>>(chains_, pole);
    if (!factors->factorize(*solver_, pivoting)) return nullptr;
    return factors;
  }

  SparsePencil pencil_;
  Chains chains_;
  std::unique_ptr<DirectSolver> solver_;
};

}  // namespace

std::unique_ptr<DirectSolver> make_condensing_solver(const SparsePencil& pencil,
                                                     DirectChoice choice) {
  choice.condenses = false;
  return std::make_unique<CondensingSolver>(pencil, choice);
}

}  // namespace rakes::shifted
