#include "control/warm_start.hpp"

#include <algorithm>

#include "space/import.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::control {

std::optional<space::Block> mix_of_given(const space::ScaledPencil& pencil, const Options& options,
                                         const Request& request) {
  if (options.start_vectors.empty() && options.warm_start.empty()) return std::nullopt;
  const std::vector<double> unscale = space::reciprocals(pencil.scaling().columns);
  space::Block sum(pencil.layout(), 2);
  sum.set_zero();
  double angle = 0;
  const auto add = [&](const ComplexVector& vector, const char* name) {
    space::Block x = space::import_vector(pencil.layout(), vector, name);
    x.scale_rows(unscale);
    // Unrelated phases keep two vectors from cancelling.
    sum.add(Complex(2 + angle / (1 + angle), angle) / (x.norm() * (2 + angle)), x);
    angle += 0.37;
  };
  for (const ComplexVector& vector : options.start_vectors) add(vector, "a start vector");
  for (const Eigenpair& pair : options.warm_start) add(pair.vector, "a vector of warm_start");
  if (!request.basis_is_real) return sum;
  // Re((1 - 0.6i) x) holds both parts of x.
  space::Block turned = sum.copy(2);
  turned.add({0, -0.6}, sum);
  return turned.copy(1);
}

// Nearer to the leading value, its solves would hold little but that one vector.
Complex warm_pole(const Request& request) {
  const double standoff = tuning::poles.standoff / 2;
  const Complex leading = request.folded(request.earlier_values.front());
  double nearest = infinity;
  for (const Complex value : request.earlier_values) {
    const double distance = modulus(value - leading);
    if (distance > standoff * modulus(leading)) nearest = std::min(nearest, distance);
  }
  double scale = std::isinf(nearest) ? modulus(leading) : std::max(nearest, modulus(leading));
  if (scale == 0) scale = standoff;
  return leading + standoff * scale * request.ordering.keeping_wanted(leading, 1);
}

}  // namespace rakes::control
