#include "krylov/ritz.hpp"

#include <rakes/error.hpp>

#include "space/products.hpp"

namespace rakes::krylov {

namespace {

/// A vector that both H and G shrink to this is a null vector of the pair, and its value is
/// arbitrary. That happens when a space is invariant but for rounding errors.
constexpr double singular_below = 100 * rounding_level;

}  // namespace

template <class Scalar>
Ritz<Scalar> extract(RotatedPair<Scalar> pair) {
  if (!pair.to_schur_form())
    throw Error("the RQZ iteration on the projected pair did not converge");
  return read_schur_form(std::move(pair));
}

template <class Scalar>
Ritz<Scalar> read_schur_form(RotatedPair<Scalar> schur_form) {
  Ritz<Scalar> ritz{std::move(schur_form), {}, {}};
  RotatedPair<Scalar>& form = ritz.schur_form;
  const Index k = form.kept;
  if (k == 0) return ritz;
  Small<Complex> right(k, k);
  Small<Complex> left(k, k);
  dense::right_eigenvectors(form.schur_form(), view(right));
  dense::left_eigenvectors(form.schur_form(), view(left));
  const Small<Complex> g = form.g.topLeftCorner(k, k).template cast<Complex>();
  const Small<Complex> residuals =
      space::product<Complex>(form.h.row(k).head(k).template cast<Complex>(), right);

  ritz.vectors = space::product(g, right);

  const std::vector<dense::Ratio> ratios = dense::eigenvalues(form.schur_form());
  for (Index j = 0; j < k; ++j) {
    RitzValue value{ratios[static_cast<std::size_t>(j)].value(), infinity, infinity, infinity};
    const double length = ritz.vectors.col(j).norm();
    if (value.is_finite() && length * (1 + modulus(value.value)) > singular_below) {
      // An error e in the column H y moves the value by at most e / |left^H G y|.
      const double overlap =
          std::max(std::abs(left.col(j).dot(ritz.vectors.col(j))), epsilon * length);
      value.residual = std::abs(residuals(0, j)) / length;
      value.residual_error = std::abs(residuals(0, j)) / overlap;
      value.rounding_error = epsilon * (1 + modulus(value.value)) / overlap;
      value.noise =
          std::min(8 * epsilon / length, 100 * rounding_level * (1 + modulus(value.value)));
      ritz.vectors.col(j) /= length;
    } else {
      value.value = infinity;
    }
    ritz.values.push_back(value);
  }
  // First-order theory overstates the error of a defective value, which goes as a root instead.
  for (std::size_t j = 0; j < ritz.values.size(); ++j) {
    RitzValue& value = ritz.values[j];
    const double size = 1 + modulus(value.value);
    const double perturbation = epsilon * size + value.residual;
    if (!(gap_around(ritz.values, j) <
          std::min(value.error(), std::cbrt(perturbation * size * size))))
      continue;
    const double coupling =
        std::min(size, (form.h.topLeftCorner(k, k) - value.value * g).norm() / g.norm());
    const double root = perturbation + std::cbrt(perturbation * coupling * coupling);
    value.residual_error = std::min(value.residual_error, root);
    value.rounding_error = std::min(value.rounding_error, root);
  }
  return ritz;
}

template Ritz<double> extract(RotatedPair<double>);
template Ritz<Complex> extract(RotatedPair<Complex>);
template Ritz<double> read_schur_form(RotatedPair<double>);
template Ritz<Complex> read_schur_form(RotatedPair<Complex>);

}  // namespace rakes::krylov
