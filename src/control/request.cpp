#include "control/request.hpp"

#include <fmt/format.h>

#include <rakes/error.hpp>

#include "certificate/exclusion_map.hpp"
#include "shifted/backends.hpp"
#include "space/memory.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::control {
namespace {

/// From this multiple of the estimate, distances to a target keep too few digits to rank by.
constexpr double furthest_target = 1e10;
/// A pair at the cut, and one step.
constexpr Index spare = 4;

void choose_selection(const Options& options, double unit, Request& request) {
  region::Ordering& ordering = request.ordering;
  ordering.which = which_of(options);
  request.count = options.count;
  if (options.target) request.target = ordering.target = *options.target / unit;
  if (const auto& box = options.region) {
    const auto edge = [&](double x) {
      return std::clamp(x / unit, -2 * certificate::ExclusionMap::extent,
                        2 * certificate::ExclusionMap::extent);
    };
    ordering.box = {edge(box->min_re), edge(box->max_re), edge(box->min_im), edge(box->max_im)};
    request.count = most_in_region;
  }
  if (options.ordering) {
    if (options.which || options.region) throw InputError("an ordering replaces which and region");
    ordering.custom = [key = options.ordering, unit](Complex z) {
      const double value = key(z * unit) / unit;
      if (!std::isfinite(value)) throw InputError("the ordering returned NaN or Inf");
      return value;
    };
  }
  if (request.is_stability) {
    if (ordering.which == Which::largest) {
      request.boundary = -1 / unit;
    } else {
      refuse_selection(options);
    }
    request.count = most_unstable;
  }
}

void choose_radius(const Options& options, double unit, Request& request) {
  const double size = request.spectrum_size;
  const Rectangle& box = request.ordering.box;
  const double reach =
      2 * std::max({std::abs(request.ordering.target), std::abs(box.min_re), std::abs(box.max_re),
                    std::abs(box.min_im), std::abs(box.max_im)});
  const double generous = std::min(tuning::radius.generous * size, tuning::radius.generous_up_to);
  const double beyond_circle = std::min(
      -2 * request.boundary, request.b_is_diagonal ? infinity : tuning::radius.generous_up_to);
  const double own =
      std::max({tuning::radius.modest * size, request.b_is_diagonal ? 0 : generous, beyond_circle});
  if (std::abs(request.ordering.target) > furthest_target * size) {
    throw InputError(fmt::format(
        "the target is so far from the spectrum, whose modulus is about {:.3g}, that rounding "
        "hides which eigenvalue is nearest: ask for the rightmost, leftmost or largest",
        size * unit));
  }
  const Which which = request.ordering.which;
  request.reaches_far =
      (which != Which::region && which != Which::nearest) || (reach > own && !options.radius);
  request.radius_is_given = options.radius.has_value();
  request.radius =
      std::min(options.radius ? *options.radius / unit : own, certificate::ExclusionMap::extent);
}

Index affordable_basis(const space::ScaledPencil& pencil, bool is_complex, Index most) {
  const double rows = pencil.comm().max(static_cast<double>(pencil.layout().local_size()));
  const double column_megabytes = 8e-6 * rows * (is_complex ? 2 : 1);
  const double affordable =
      tuning::basis.share_of_memory * space::megabytes_per_rank(pencil.comm()) / column_megabytes;
  return static_cast<Index>(std::min(affordable, static_cast<double>(most)));
}

void choose_basis(const space::ScaledPencil& pencil, const Options& options, Request& request) {
  const bool counts_itself = request.has_fixed_boundary();
  const Index count = counts_itself ? 1 : std::min(request.count, request.order);
  // A real basis holds the conjugate of each value, wanted or not.
  const bool doubles = request.ordering.which == Which::nearest && !request.ordering.is_symmetric();
  if (doubles && options.max_basis && *options.max_basis < 2 * count + 2 * spare) {
    request.basis_is_real = false;
  }
  const Index copies = doubles && request.basis_is_real ? 2 : 1;
  const Index least = std::min(copies * count + spare, request.order);

  if (options.max_basis) {
    if (*options.max_basis < least) {
      throw InputError(fmt::format("max-basis must be at least {} here, but it is {}", least,
                                   *options.max_basis));
    }
    request.basis_size = request.largest_basis = *options.max_basis;
  } else {
    const Index usual = !request.poles.empty()   ? tuning::basis.for_given_poles
                        : request.uses_certifier ? tuning::basis.roomy
                                                 : copies * tuning::basis.for_target;
    const Index wished =
        std::max(usual, 2 * least + usual / 2) + options.restart_length.value_or(0);
    const Index most = std::max(wished, 3 * (counts_itself ? most_in_region : request.count));
    request.largest_basis =
        std::max(2 * least, affordable_basis(pencil, !request.basis_is_real, most));
    request.basis_size = std::min(wished, request.largest_basis);
  }
  if (options.restart_length && options.max_basis &&
      *options.restart_length > *options.max_basis - count) {
    throw InputError(
        fmt::format("restart-length must be at most max-basis - nev = {}, but it is {}",
                    *options.max_basis - count, *options.restart_length));
  }
  // A limit on the search's steps is one on the certifier's.
  const Index sweep = options.max_basis
                          ? std::min<Index>(2 * *options.max_basis, tuning::basis.sweep)
                          : tuning::basis.sweep;
  request.largest_sweep = std::max(affordable_basis(pencil, true, 2 * sweep), 8 * spare);
  request.sweep_size = std::min(std::max(sweep, 8 * spare), request.largest_sweep);
  if (request.basis_size >= request.order) {
    // The space becomes invariant before the basis is full.
    request.basis_size = request.largest_basis = request.order + spare;
  } else if (counts_itself) {
    request.count = std::min(request.count, request.largest_basis - spare);
  }
}

}  // namespace

Which which_of(const Options& options) {
  return options.which.value_or(options.region                       ? Which::region
                                : options.target || options.ordering ? Which::nearest
                                                                     : Which::rightmost);
}

void refuse_selection(const Options& options) {
  if (options.which || options.target || options.region || options.ordering) {
    throw InputError("stability chooses the eigenvalues itself: give no which, target or region");
  }
}

bool prefers_products(const space::ScaledPencil& pencil, const Options& options,
                      bool is_stability) {
  return is_stability && options.which == Which::largest && !pencil.has_entries() &&
         pencil.b_is_diagonal() && options.poles.empty() && !options.pole_rule &&
         options.solver.empty() && !options.shifted_solver && !options.preconditioner;
}

Complex scaled_pole(Complex pole, double unit) {
  if (std::isnan(pole.real()) || std::isnan(pole.imag())) throw InputError("a pole is NaN");
  return std::isinf(std::abs(pole)) ? infinity : pole / unit;
}

double Request::far_pole() const {
  const double distance = std::min(tuning::radius.first_pole * spectrum_size, radius / 3);
  return ordering.which == Which::leftmost ? -distance : distance;
}

double Request::doubtful_modulus() const {
  return std::min(tuning::radius.doubtful * spectrum_size, tuning::radius.generous_up_to);
}

Request make_request(const space::ScaledPencil& pencil, const Options& options, bool is_stability) {
  Request request;
  request.is_stability = is_stability;
  request.tolerance = std::max(options.tolerance, rounding_level);
  request.seed = options.seed;
  request.order = pencil.size();
  request.pencil_is_real = pencil.is_real();
  request.basis_is_real = pencil.is_real() && options.arithmetic == Arithmetic::automatic;
  request.spectrum_size = pencil.row_ratio();
  request.b_is_diagonal = pencil.b_is_diagonal();
  request.restart_length = options.restart_length;
  request.max_restarts = options.max_restarts;
  for (const Complex pole : options.poles) {
    request.poles.push_back(scaled_pole(pole, pencil.unit()));
  }
  choose_selection(options, pencil.unit(), request);
  for (const Eigenpair& pair : options.warm_start) {
    if (!std::isfinite(std::abs(pair.value)))
      throw InputError("a value of warm_start is not finite");
    request.earlier_values.push_back(pair.value / pencil.unit());
  }
  if (options.pole_rule && !options.poles.empty())
    throw InputError("give poles or a pole rule, not both");
  request.has_given_vectors = !options.start_vectors.empty() || !options.warm_start.empty();
  request.is_iterative =
      !options.shifted_solver && !shifted::is_direct(options, pencil.has_entries());
  request.has_own_lu = !options.shifted_solver && !request.is_iterative;
  request.uses_products_only = prefers_products(pencil, options, is_stability);
  request.has_pole_rule = static_cast<bool>(options.pole_rule);
  if (options.poles.empty() && !options.ordering) {
    request.wants_certificate = options.certify;
    request.uses_certifier = options.certify || request.ordering.which != Which::nearest;
  }
  request.miss_probability =
      options.certify ? options.miss_probability : tuning::survey.loose_probability;
  choose_radius(options, pencil.unit(), request);
  choose_basis(pencil, options, request);
  return request;
}

}  // namespace rakes::control
