#include "krylov/settings.hpp"

#include <fmt/core.h>

#include <rakes/error.hpp>

#include "krylov/coverage.hpp"
#include "space/memory.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::krylov {
namespace {

/// The default radius over the estimate of the spectrum: generous, since each decade costs only a
/// few solves, but no less than the second factor.
constexpr double generous_radius = 32;
constexpr double modest_radius = 10;
/// Rounding errors blur an infinite eigenvalue of index 2 from about 1e8, and the bound from about
/// here, so the radius is generous only up to this.
constexpr double generous_up_to = 2e3;
/// The far pole lies at least this many times the estimate out.
constexpr double beyond_spectrum = 1.25;
/// Eigenvalues within this multiple of the estimate are taken to be finite.
constexpr double doubtful_beyond = 3;
/// The amplification of rounding errors that the bound can still see through.
constexpr double tolerable_blur = 1e6;
/// From this multiple of the estimate, distances to a target keep too few digits to rank by.
constexpr double furthest_target = 1e10;

/// Default bases, in columns. A roomy one saves solves, but each column slows orthogonalisation.
constexpr Index roomy_basis = 160;
constexpr Index given_poles_basis = 100;
constexpr Index nearest_basis = 64;
/// The basis takes no more of the memory than this.
constexpr double share_of_memory = 0.3;
/// A pair at the cut, and one step.
constexpr Index spare = 4;
/// A pole this close to the real axis, relative to its modulus, is real to a real basis.
constexpr double nearly_real = 1e-4;

double generous_for(double spectrum_size) {
  return std::min(generous_radius * spectrum_size, generous_up_to);
}

void choose_selection(const Options& options, double unit, Settings& settings) {
  Ordering& ordering = settings.ordering;
  ordering.which = which_of(options);
  settings.count = options.count;
  if (options.target) settings.first_pole = ordering.target = *options.target / unit;
  if (const auto& box = options.region) {
    const auto edge = [&](double x) {
      return std::clamp(x / unit, -2 * CoverageMap::extent, 2 * CoverageMap::extent);
    };
    ordering.box = {edge(box->min_re), edge(box->max_re), edge(box->min_im), edge(box->max_im)};
    settings.count = most_in_region;
  }
  if (options.ordering) {
    if (options.which || options.region) throw InputError("an ordering replaces which and region");
    ordering.custom = [key = options.ordering, unit](Complex z) {
      const double value = key(z * unit) / unit;
      if (!std::isfinite(value)) throw InputError("the ordering returned NaN or Inf");
      return value;
    };
  }
  if (settings.question == Question::stability) {
    if (options.which || options.target || options.region || options.ordering) {
      throw InputError("stability chooses the eigenvalues itself: give no which, target or region");
    }
    settings.count = most_unstable;
  }
}

void choose_radius(const Options& options, double unit, Settings& settings) {
  const double size = settings.spectrum_size;
  const Rectangle& box = settings.ordering.box;
  const double reach =
      2 * std::max({std::abs(settings.ordering.target), std::abs(box.min_re), std::abs(box.max_re),
                    std::abs(box.min_im), std::abs(box.max_im)});
  const double own =
      std::max(modest_radius * size, settings.radius_is_generous ? generous_for(size) : 0);
  if (std::abs(settings.ordering.target) > furthest_target * size) {
    throw InputError(fmt::format(
        "the target is so far from the spectrum, whose modulus is about {:.3g}, that rounding "
        "hides which eigenvalue is nearest: ask for the rightmost, leftmost or largest",
        size * unit));
  }
  const Which which = settings.ordering.which;
  settings.reaches_far =
      (which != Which::region && which != Which::nearest) || (reach > own && !options.radius);
  settings.radius_is_given = options.radius.has_value();
  settings.radius = std::min(options.radius ? *options.radius / unit : own, CoverageMap::extent);
}

Index affordable_basis(const space::ScaledPencil& pencil, const Settings& settings, Index most) {
  const double rows = pencil.comm().max(static_cast<double>(pencil.layout().local_size()));
  const double column_megabytes = 8e-6 * rows * (settings.basis_is_real ? 1 : 2);
  const double affordable =
      share_of_memory * space::megabytes_per_rank(pencil.comm()) / column_megabytes;
  return static_cast<Index>(std::min(affordable, static_cast<double>(most)));
}

void choose_basis(const space::ScaledPencil& pencil, const Options& options, Settings& settings) {
  const bool counts_itself =
      settings.question == Question::stability || settings.ordering.which == Which::region;
  const Index count = counts_itself ? 1 : std::min(settings.count, settings.order);
  // A real basis holds the conjugate of each value, wanted or not.
  const bool doubles =
      settings.ordering.which == Which::nearest && !settings.ordering.is_symmetric();
  if (doubles && options.max_basis && *options.max_basis < 2 * count + 2 * spare) {
    settings.basis_is_real = false;
  }
  const Index copies = doubles && settings.basis_is_real ? 2 : 1;
  const Index least = std::min(copies * count + spare, settings.order);

  if (options.max_basis) {
    if (*options.max_basis < least) {
      throw InputError(fmt::format("max-basis must be at least {} here, but it is {}", least,
                                   *options.max_basis));
    }
    settings.basis_size = settings.largest_basis = *options.max_basis;
  } else {
    const Index usual = !settings.poles.empty()               ? given_poles_basis
                        : settings.scrutiny == Scrutiny::none ? copies * nearest_basis
                                                              : roomy_basis;
    const Index wished =
        std::max(usual, 2 * least + usual / 2) + options.restart_length.value_or(0);
    const Index most = std::max(wished, 3 * settings.count);
    settings.largest_basis = std::max(2 * least, affordable_basis(pencil, settings, most));
    settings.basis_size = std::min(wished, settings.largest_basis);
  }
  if (options.restart_length && options.max_basis &&
      *options.restart_length > *options.max_basis - count) {
    throw InputError(
        fmt::format("restart-length must be at most max-basis - nev = {}, but it is {}",
                    *options.max_basis - count, *options.restart_length));
  }
  if (settings.basis_size >= settings.order) {
    // The space becomes invariant before the basis is full.
    settings.basis_size = settings.largest_basis = settings.order + spare;
  } else if (counts_itself) {
    settings.count = std::min(settings.count, settings.largest_basis - spare);
  }
}

}  // namespace

void allow_many_values(const space::ScaledPencil& pencil, Settings& settings) {
  const Index most = std::min(3 * most_in_region, settings.order + spare);
  settings.largest_basis =
      std::max(settings.largest_basis, affordable_basis(pencil, settings, most));
  settings.count = std::min(most_in_region, settings.largest_basis - spare);
}

Which which_of(const Options& options) {
  return options.which.value_or(options.region                       ? Which::region
                                : options.target || options.ordering ? Which::nearest
                                                                     : Which::rightmost);
}

Complex scaled_pole(Complex pole, double unit) {
  if (std::isnan(pole.real()) || std::isnan(pole.imag())) throw InputError("a pole is NaN");
  return std::isinf(std::abs(pole)) ? infinity : pole / unit;
}

double Settings::far_pole() const {
  const double usual = std::max(beyond_spectrum * spectrum_size,
                                radius_is_generous ? generous_for(spectrum_size) : 0);
  const double distance = radius_is_given ? std::min(radius / modest_radius, usual) : usual;
  return ordering.which == Which::leftmost ? -distance : distance;
}

double Settings::doubtful_modulus() const {
  return std::min(doubtful_beyond * spectrum_size, generous_up_to);
}

// A solve at z amplifies errors by about |z|^index, and a random vector shows 1 / sqrt(n) of that.
void Settings::fit_radius_to_index(int index, double growth) {
  if (radius_is_given) return;
  const double pole = std::abs(far_pole());
  const double amplification = growth * std::sqrt(static_cast<double>(order)) * pole;
  const double fitted = pole * std::pow(tolerable_blur / amplification, 1.0 / index);
  radius = std::min(radius, std::max(fitted, beyond_spectrum * spectrum_size));
}

bool Settings::narrow_radius() {
  if (!radius_is_generous) return false;
  radius_is_generous = false;
  if (!radius_is_given) radius = std::min(radius, modest_radius * spectrum_size);
  return true;
}

Complex Settings::representable(Complex z) const {
  return basis_is_real && std::abs(z.imag()) <= nearly_real * std::abs(z.real()) ? z.real() : z;
}

Settings make_settings(const space::ScaledPencil& pencil, const Options& options,
                       Question question) {
  Settings settings;
  settings.question = question;
  settings.tolerance = std::max(options.tolerance, rounding_level);
  settings.seed = options.seed;
  settings.order = pencil.size();
  settings.pencil_is_real = pencil.is_real();
  settings.basis_is_real = pencil.is_real() && options.arithmetic == Arithmetic::automatic;
  settings.spectrum_size = pencil.row_ratio();
  settings.radius_is_generous = !pencil.b_is_diagonal();
  settings.restart_length = options.restart_length;
  settings.max_restarts = options.max_restarts;
  for (const Complex pole : options.poles) {
    settings.poles.push_back(scaled_pole(pole, pencil.unit()));
  }
  choose_selection(options, pencil.unit(), settings);
  for (const Eigenpair& pair : options.warm_start) {
    if (!std::isfinite(std::abs(pair.value)))
      throw InputError("a value of warm_start is not finite");
    settings.earlier_values.push_back(pair.value / pencil.unit());
  }
  if (options.pole_rule && !options.poles.empty())
    throw InputError("give poles or a pole rule, not both");
  if (!options.poles.empty() || options.ordering) {
    settings.scrutiny = Scrutiny::none;
  } else if (options.certify) {
    settings.scrutiny = Scrutiny::certify;
  } else {
    settings.scrutiny =
        settings.ordering.which == Which::nearest ? Scrutiny::none : Scrutiny::search;
  }
  choose_radius(options, pencil.unit(), settings);
  choose_basis(pencil, options, settings);
  return settings;
}

}  // namespace rakes::krylov
