#include "krylov/resolvent.hpp"

namespace rakes::krylov {

template <class Scalar>
std::function<double(Complex)> resolvent_norm(RotatedPair<Scalar> schur_form) {
  const Index k = schur_form.kept;
  return [k, h = std::move(schur_form.h), g = std::move(schur_form.g)](Complex z) {
    const auto column = [&](Index j, Index rows) {
      return h.col(j).head(rows) - z * g.col(j).head(rows);
    };
    // Entries of modulus 1 and unrelated phases have a part of about 1 along any direction.
    space::SmallVector x(k);
    for (Index i = 0; i < k; ++i) x(i) = std::polar(1.0, static_cast<double>(i * i));
    for (Index end = k; end > 0;) {
      const Index first = end > 1 && h(end - 1, end - 2) != Scalar(0) ? end - 2 : end - 1;
      const auto m = [&](Index i, Index j) {
        return h(first + i, first + j) - z * g(first + i, first + j);
      };
      if (end - first == 1) {
        x(first) /= m(0, 0);
      } else {
        const Complex determinant = m(0, 0) * m(1, 1) - m(0, 1) * m(1, 0);
        const Complex upper = (m(1, 1) * x(first) - m(0, 1) * x(first + 1)) / determinant;
        x(first + 1) = (m(0, 0) * x(first + 1) - m(1, 0) * x(first)) / determinant;
        x(first) = upper;
      }
      for (Index j = first; j < end; ++j) x.head(first) -= x(j) * column(j, first);
      end = first;
    }
    space::SmallVector image = space::SmallVector::Zero(k);
    for (Index j = 0; j < k; ++j) image += x(j) * g.col(j).head(k);
    return image.norm();
  };
}

template std::function<double(Complex)> resolvent_norm(RotatedPair<double>);
template std::function<double(Complex)> resolvent_norm(RotatedPair<Complex>);

}  // namespace rakes::krylov
