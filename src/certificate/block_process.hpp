// The block rational Krylov process from a Gaussian block V0, with the locked vectors deflated.
//
// Elsworth and Guettel, "The block rational Arnoldi method", SIAM J. Matrix Anal. Appl. 41 (2020).
// It is never restarted, and converges nothing. Its errors are measured, not modelled: a probe
// takes a random combination of the latest columns, and finds how far that is from the exact
// solution.
//
// The block is complex even for a real pencil. Two complex vectors are as safe as four real ones
// and take the same work on long vectors, but make a pair of half the size, at any pole.
#pragma once

#include <optional>

#include "certificate/relation.hpp"
#include "shifted/pole.hpp"
#include "space/basis.hpp"
#include "space/weighted_mass.hpp"

namespace rakes::certificate {

/// What fixes V0.
struct Draw {
  /// The basis holds each unknown times its weight. One that B does not see may have none.
  std::vector<double> weights;
  std::uint64_t seed = 0;
  /// Not that of any start vector of the search.
  std::uint64_t stream = 0;
};

/// The locked vectors X, which span an invariant subspace of (A - R X^H, B). Both calls are
/// collective.
struct Deflation {
  Index size = 0;
  /// So many of them from the first index on, as complex vectors.
  std::function<space::Block(Index, Index)> vectors;
  /// R X^H times complex vectors.
  std::function<space::Block(const space::Block&)> error;
};

/// The caller solves, so that several processes can do so at once. Members that take or return a
/// block are collective.
class BlockProcess {
 public:
  /// Collective. Takes memory for `capacity` columns as it needs it. The mass has the draw's
  /// weights.
  BlockProcess(const space::ScaledPencil& pencil, Deflation deflation, const Draw& draw,
               const space::WeightedMass& mass, Index capacity);

  /// Holds only between a probe and the next step.
  const Relation& relation() const { return relation_; }
  /// Whether the basis spans all that a step could add.
  bool is_invariant() const { return is_invariant_; }

  /// A step solves with this right-hand side at the pole, and appends the solution. The steps
  /// between two probes share one pole. The pole at infinity needs a weight for every unknown.
  space::Block right_hand_side(Complex pole);
  void append(space::Block solution);

  /// A probe solves with this right-hand side at the same pole, and passes the solution on. It goes
  /// on while the error exceeds `negligible`, up to a few times.
  bool needs_probe() const { return probe_.has_value(); }
  space::Block probe_right_hand_side();
  void continue_probe(space::Block solution, double negligible);

  /// The locked vectors come first.
  const space::Basis<Complex>& basis() const { return basis_; }
  /// Collective. Goes on from a saved process. `read` gives each real column of its basis.
  void load(Relation relation, const std::function<void(double*)>& read);

 private:
  /// The same random combination of the solutions, and of their columns in T and C.
  struct Probe {
    space::Block solutions;
    Small<Complex> continuations;
    Small<Complex> coefficients;
    Segment segment;
    /// Its error once that is known, and then S times that, and so on.
    std::optional<space::Block> error = std::nullopt;
    double scale = 1;  ///< of its latest right-hand side
  };
  /// V y, without the locked vectors.
  space::Block combine(const Small<Complex>& y) const;
  /// The same without the weights.
  space::Block unweighted(const Small<Complex>& y) const;
  bool is_at_infinity() const { return pole_ == shifted::infinite_pole; }
  space::Block probe_residual() const;
  void add_to_probe(const space::Block& solution, const Small<Complex>& c,
                    const Eigen::VectorXd& scales);

  const space::ScaledPencil& pencil_;
  Deflation deflation_;
  const Draw& draw_;
  const space::WeightedMass& mass_;
  space::Basis<Complex> basis_;
  Relation relation_;
  /// Of the latest step, which solved for B V T, or at infinity for A V T.
  Complex pole_;
  Small<Complex> continuation_;
  std::optional<Probe> probe_;
  bool is_invariant_ = false;
};

}  // namespace rakes::certificate
