// The user's options for one pencil: checked against it, scaled, and with every default chosen.
// No run changes them.
#pragma once

#include <optional>
#include <rakes/options.hpp>
#include <vector>

#include "krylov/types.hpp"
#include "region/zone.hpp"

namespace rakes::space {
class ScaledPencil;
}

namespace rakes::control {

using krylov::Index;
using krylov::RitzValue;
using krylov::rounding_level;
using region::Complex;
using region::epsilon;
using region::infinity;
using region::modulus;

/// The most values that a region or a verdict lists: dense work grows as the cube of the number.
inline constexpr Index most_in_region = 500;
inline constexpr Index most_unstable = 60;

struct Request {
  /// Every eigenvalue that is not clearly stable is wanted, or else the leading one.
  bool is_stability = false;
  region::Ordering ordering;
  /// The key of the unit circle, or of the imaginary axis or the edge of the rectangle.
  double boundary = 0;
  /// How many values are wanted; for a region or a verdict, how many at most.
  Index count = 0;
  double tolerance = 0;
  /// Whether the certifier runs. Without a certificate it may, loosely, to lead the search.
  bool uses_certifier = false;
  bool wants_certificate = false;
  double miss_probability = 0;
  std::uint64_t seed = 0;

  /// Whether the first pass begins from the caller's vectors.
  bool has_given_vectors = false;
  /// The values of a warm start, most wanted first.
  std::vector<Complex> earlier_values;
  /// Where the automatic poles begin, if the user said.
  std::optional<Complex> target;
  /// Empty for automatic poles.
  std::vector<Complex> poles;
  bool has_pole_rule = false;
  /// Every pole is at infinity, where a step is a product with A and a division by B.
  bool uses_products_only = false;
  /// Whether solves can stop early.
  bool is_iterative = false;
  /// The solves are neither iterative nor the caller's.
  bool has_own_lu = false;

  Index order = 0;  ///< n
  bool pencil_is_real = true;
  bool basis_is_real = true;
  /// The pencil then has no infinite eigenvalue, and the estimate below is a bound.
  bool b_is_diagonal = false;
  /// The estimate of the largest modulus in the spectrum.
  double spectrum_size = 1;
  double radius = 0;
  bool radius_is_given = false;
  /// Whether the wanted values may lie anywhere out to the radius.
  bool reaches_far = false;

  /// The columns at which the search restarts, and the most that this may grow to.
  Index basis_size = 0;
  Index largest_basis = 0;
  /// The same for the certifier.
  Index sweep_size = 0;
  Index largest_sweep = 0;
  std::optional<Index> restart_length;
  std::optional<Index> max_restarts;

  // What other runs on the same pencil leave to this one.
  /// Values of a smaller modulus are theirs.
  double inner_radius = 0;
  /// They have found enough values with a key up to this.
  double enough_at = infinity;
  /// The shares of the miss probability, and the cost, that they have spent.
  int earlier_draws = 0;
  double earlier_cost = 0;

  /// Whether all values with a key up to `boundary` are wanted, rather than a number of them.
  bool has_fixed_boundary() const { return is_stability || ordering.which == Which::region; }
  /// For a verdict, how far z lies on the unstable side of the boundary.
  double growth(Complex z) const { return boundary - ordering.key(z); }
  /// The point of the two, z and its conjugate, that stands for both in a real basis.
  Complex folded(Complex z) const { return basis_is_real && z.imag() < 0 ? std::conj(z) : z; }
  /// The most columns that one step of the search adds.
  Index step_width() const { return basis_is_real ? 2 : 1; }
  /// The real pole that sees all of a zone which reaches out to the radius.
  double far_pole() const;
  /// Beyond this modulus a Ritz value may be an infinite eigenvalue that rounding has blurred.
  double doubtful_modulus() const;
};

/// Options::which, or its default.
Which which_of(const Options& options);

/// Throws InputError if the options select eigenvalues, as those of a verdict may not.
void refuse_selection(const Options& options);

/// Whether this is the verdict on a matrix-free map that needs no shifted solves, and the caller
/// has asked for none.
bool prefers_products(const space::ScaledPencil& pencil, const Options& options, bool is_stability);

/// The caller's pole as one of the scaled pencil. Throws InputError for NaN.
Complex scaled_pole(Complex pole, double unit);

/// Collective. Throws InputError for options that do not fit the pencil or each other.
/// A verdict with Which::largest is that on a map.
Request make_request(const space::ScaledPencil& pencil, const Options& options, bool is_stability);

}  // namespace rakes::control
