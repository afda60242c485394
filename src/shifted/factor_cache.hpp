// Solves with (beta A - alpha B) at any pole, keeping factorisations within a memory budget.
#pragma once

#include <list>
#include <optional>
#include <vector>

#include "shifted/dispatcher.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::shifted {

/// The two conjugate poles of a real pencil share one factorisation. The members that are not const
/// are collective, and the rest give the same answer on every rank.
class FactorCache {
 public:
  /// Collective. Without a budget (megabytes per rank), takes a share of the machine's memory.
  FactorCache(const space::ScaledPencil& pencil, std::unique_ptr<Backend> backend,
              std::optional<double> budget);

  /// Factorises at the pole unless that is cached. False if the matrix is singular there.
  bool prepare(Complex pole);
  /// Factorises at the first of these poles that are not cached, one in each group at once. Does
  /// nothing with one group.
  void prepare_ahead(const std::vector<Complex>& poles);
  /// Prepares the pole if need be, and throws Error if the matrix is singular there. The
  /// right-hand side holds `count` vectors.
  space::Block solve(Complex pole, const space::Block& rhs, Side side = Side::plain,
                     space::Index count = 1);
  /// One solve for each pole. Those cached in different groups run at the same time. A plain
  /// iterative solve may stop at the relative residual `roughness`.
  std::vector<space::Block> solve(const std::vector<Complex>& poles, std::vector<space::Block> rhs,
                                  Side side = Side::plain, space::Index count = 1,
                                  double roughness = 0);
  /// Frees the factorisation of a pole that will not be used again.
  void forget(Complex pole);
  void forget_all() {
    entries_.clear();
    inherited_.clear();
  }
  /// Goes on from an earlier run. Its poles count as cached, and are factorised when first used.
  void inherit(const std::vector<Complex>& poles, const FactorSize& size, double backward_error);

  /// The cached poles; for a real pencil, those in the upper half-plane.
  std::vector<Complex> poles() const;
  /// Every finite pole that has been factorised, once.
  const std::vector<Complex>& history() const { return history_; }
  std::size_t groups() const { return dispatcher_.groups(); }
  /// The groups in the order in which new poles will go to them.
  std::vector<std::size_t> next_groups() const;
  /// Empty if the pole is not factorised.
  std::optional<std::size_t> group_of(Complex pole) const;
  /// Of the pole prepared last: about its imaginary part over its distance from the spectrum.
  double imaginary_share() const { return entries_.front().solver.quality.imaginary_share; }
  /// The size of the latest factorisation, not counting those made again for inherited poles.
  const FactorSize& factor_size() const { return latest_size_; }
  /// The work of a solve at this pole over that at the latest one, going by the nearest cached
  /// pole. It is 1 for a direct solver, while GMRES slows down much inside the spectrum.
  double relative_effort(Complex pole) const;
  /// The worst backward error measured for any pole in use so far.
  double backward_error() const { return backward_error_; }
  const Work& work() const { return dispatcher_.work(); }
  void use_timers(bool is_on) { dispatcher_.use_timers(is_on); }

 private:
  struct Entry {
    Complex pole;
    GroupSolver solver;
  };
  Complex canonical(Complex pole) const;
  /// Null if the pole is not factorised. Otherwise it becomes the most recently used.
  Entry* touch(Complex pole);
  /// Takes at most one canonical pole for each group.
  void factorize(const std::vector<Complex>& poles);
  void make_room(Complex pole, std::size_t group);
  void note(const Quality& quality);

  bool pencil_is_real_;
  Dispatcher dispatcher_;
  double budget_;
  std::list<Entry> entries_;  ///< the most recently used first
  std::vector<Complex> inherited_;
  std::vector<Complex> singular_;
  std::vector<Complex> history_;
  FactorSize latest_size_;
  double latest_effort_ = 0;
  double backward_error_ = 0;
};

}  // namespace rakes::shifted
