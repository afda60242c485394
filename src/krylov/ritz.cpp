#include "krylov/ritz.hpp"

#include <rakes/error.hpp>

#include "space/products.hpp"

namespace rakes::krylov {

namespace {

/// A vector that both H and G shrink to this is a null vector of the pair, and its value is
/// arbitrary. That happens when a space is invariant but for rounding errors.
constexpr double singular_below = 100 * rounding_level;

/// For a Schur form above rows of residuals. Sets the vectors as in Ritz.
template <class Scalar>
std::vector<RitzValue> values_of(Small<Scalar> h, Small<Scalar> g, Small<Complex>& vectors) {
  const Index k = h.cols();
  if (k == 0) return {};
  const dense::Pair<Scalar> form{view(h, k, k), view(g, k, k)};
  Small<Complex> right(k, k);
  Small<Complex> left(k, k);
  dense::right_eigenvectors(form, view(right));
  dense::left_eigenvectors(form, view(left));
  const auto times_right = [&](const auto& rows) {
    return space::product<Complex>(rows.template cast<Complex>(), right);
  };
  const Small<Complex> square = g.topRows(k).template cast<Complex>();
  const Small<Complex> below_h = times_right(h.bottomRows(h.rows() - k));
  const Small<Complex> below_g = times_right(g.bottomRows(g.rows() - k));
  vectors = space::product(square, right);

  std::vector<RitzValue> values;
  for (const dense::Ratio& ratio : dense::eigenvalues(form)) {
    const auto j = static_cast<Index>(values.size());
    RitzValue value{ratio.value(), infinity, infinity, infinity};
    const double length = vectors.col(j).norm();
    if (value.is_finite() && length * (1 + modulus(value.value)) > singular_below) {
      // An error e in the column H y moves the value by at most e / |left^H G y|.
      const double overlap = std::max(std::abs(left.col(j).dot(vectors.col(j))), epsilon * length);
      const double residual = (below_h.col(j) - value.value * below_g.col(j)).norm();
      value.residual = residual / length;
      value.residual_error = residual / overlap;
      value.rounding_error = epsilon * (1 + modulus(value.value)) / overlap;
      value.noise =
          std::min(8 * epsilon / length, 100 * rounding_level * (1 + modulus(value.value)));
      vectors.col(j) /= length;
    } else {
      value.value = infinity;
    }
    values.push_back(value);
  }
  // |H - z G| / |G| is the hypotenuse of the spread and |z - mean|.
  const Complex mean = square.reshaped().dot(h.topRows(k).reshaped()) / square.squaredNorm();
  const double spread = (h.topRows(k) - mean * square).norm() / square.norm();
  // First-order theory overstates the error of a defective value, which goes as a root instead.
  for (std::size_t j = 0; j < values.size(); ++j) {
    RitzValue& value = values[j];
    const double size = 1 + modulus(value.value);
    const double perturbation = epsilon * size + value.residual;
    if (!(gap_around(values, j) < std::min(value.error(), std::cbrt(perturbation * size * size))))
      continue;
    const double coupling = std::min(size, std::hypot(spread, modulus(value.value - mean)));
    const double root = perturbation + std::cbrt(perturbation * coupling * coupling);
    value.residual_error = std::min(value.residual_error, root);
    value.rounding_error = std::min(value.rounding_error, root);
  }
  return values;
}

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
  const RotatedPair<Scalar>& form = ritz.schur_form;
  ritz.values = values_of<Scalar>(form.h.topLeftCorner(form.kept + 1, form.kept),
                                  form.g.topLeftCorner(form.kept + 1, form.kept), ritz.vectors);
  return ritz;
}

std::vector<RitzValue> block_ritz_values(Small<Complex> h, Small<Complex> g) {
  const Index k = h.cols();
  Small<Complex> z = Small<Complex>::Identity(k, k);
  if (k == 0 ||
      dense::schur(dense::Pair<Complex>{view(h, k, k), view(g, k, k), {}, view(z)}).status ==
          dense::Status::not_converged) {
    return {};
  }
  for (Small<Complex>* matrix : {&h, &g}) {
    auto below = matrix->bottomRows(matrix->rows() - k);
    below = space::product<Complex>(below, z);
  }
  Small<Complex> vectors;
  return values_of(std::move(h), std::move(g), vectors);
}

template Ritz<double> extract(RotatedPair<double>);
template Ritz<Complex> extract(RotatedPair<Complex>);
template Ritz<double> read_schur_form(RotatedPair<double>);
template Ritz<Complex> read_schur_form(RotatedPair<Complex>);

}  // namespace rakes::krylov
