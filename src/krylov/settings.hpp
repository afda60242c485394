// The user's options for one pencil: checked against it, scaled, and with every default chosen.
#pragma once

#include <optional>
#include <rakes/options.hpp>
#include <vector>

#include "krylov/zone.hpp"

namespace rakes::space {
class ScaledPencil;
}

namespace rakes::krylov {

enum class Question {
  eigenvalues,
  stability,  ///< every eigenvalue that is not clearly stable, or else the leading one
};

/// How the bound is used.
enum class Scrutiny {
  none,
  search,  ///< loosely and in one pass, only to lead the poles to the wanted values
  certify,
};

struct Settings {
  Question question = Question::eigenvalues;
  Ordering ordering;
  /// How many values are wanted; for a region or a verdict, how many at most.
  Index count = 0;
  double tolerance = 0;
  Scrutiny scrutiny = Scrutiny::none;
  std::uint64_t seed = 0;
  /// Whether this pass began from the caller's vectors. They are not random, so it has no bound.
  bool is_following = false;
  /// The poles that a round may hold, one for each group.
  std::size_t round_size = 1;
  /// The passes of an earlier attempt, which have spent their shares of the miss probability.
  int earlier_passes = 0;
  /// The values of a warm start, most wanted first.
  std::vector<Complex> earlier_values;

  Index order = 0;  ///< n
  bool pencil_is_real = true;
  bool basis_is_real = true;

  /// The estimate of the largest modulus in the spectrum.
  double spectrum_size = 1;
  double radius = 0;
  bool radius_is_given = false;
  /// Values of a smaller modulus are left to another search.
  double inner_radius = 0;
  /// Other searches have found enough values with a key up to this.
  double enough_at = infinity;
  /// Whether the wanted values may lie anywhere out to the radius.
  bool reaches_far = false;
  /// Whether the estimate may be too low, so that the radius and the far pole go well beyond it.
  bool radius_is_generous = true;
  /// Where the automatic poles begin, if the user said.
  std::optional<Complex> first_pole;
  /// Empty for automatic poles.
  std::vector<Complex> poles;

  /// The columns at which to restart, and the most that this may grow to if many values are wanted.
  Index basis_size = 0;
  Index largest_basis = 0;
  std::optional<Index> restart_length;
  std::optional<Index> max_restarts;

  bool uses_bound() const { return scrutiny != Scrutiny::none && !is_following; }
  /// The point of the two, z and its conjugate, that stands for both in a real basis.
  Complex folded(Complex z) const { return basis_is_real && z.imag() < 0 ? std::conj(z) : z; }
  /// The real pole that purifies the first start vector when the zone reaches out to the radius.
  /// It weighs all of the zone nearly alike.
  double far_pole() const;
  /// Whether the first steps should look for eigenvalues that the estimate has missed.
  bool looks_beyond_radius() const {
    return reaches_far && radius_is_generous && !radius_is_given && scrutiny != Scrutiny::none;
  }
  /// Beyond this modulus a Ritz value may be an infinite eigenvalue that rounding has blurred.
  double doubtful_modulus() const;
  /// Keeps the default radius inside the blur of infinite eigenvalues of this index, given how much
  /// a random vector grew at the far pole.
  void fit_radius_to_index(int index, double growth);
  /// Gives up the generous part of the default radius. False if there is none.
  bool narrow_radius();
  /// The most columns that one step adds.
  Index step_width() const { return basis_is_real ? 2 : 1; }
  /// The pole that a real basis uses for z: one that is nearly real would give two vectors that
  /// are nearly parallel.
  Complex representable(Complex z) const;

  /// Covers what a run changes, and what depends on its ranks and memory.
  template <class Archive>
  void persist(Archive& archive) {
    archive(count, is_following, spectrum_size, radius, reaches_far, radius_is_generous, basis_size,
            largest_basis);
    archive.require(count > 0 && basis_size > 0 && basis_size <= largest_basis && radius > 0 &&
                        spectrum_size > 0,
                    "settings");
  }
};

/// The most values that a region or a verdict lists: dense work grows as the cube of the number.
inline constexpr Index most_in_region = 500;
inline constexpr Index most_unstable = 60;

/// Collective. Makes room for `most_in_region` values, as far as the memory allows.
void allow_many_values(const space::ScaledPencil& pencil, Settings& settings);

/// Options::which, or its default.
Which which_of(const Options& options);

/// The caller's pole as one of the scaled pencil. Throws InputError for NaN.
Complex scaled_pole(Complex pole, double unit);

/// Collective. Throws InputError for options that do not fit the pencil or each other.
Settings make_settings(const space::ScaledPencil& pencil, const Options& options,
                       Question question);

}  // namespace rakes::krylov
