// Shifts and poles as in Camps, Meerbergen and Vandebril, "A rational QZ method", sections 4.2 to
// 4.4.

#include "dense/shifts.hpp"

#include "dense/iteration.hpp"
#include "dense/schur_form.hpp"

namespace rakes::dense {
namespace {

// The eigenvalue of the 2x2 block at `block` that is nearer to diagonal entry j.
template <class T>
Ratio wilkinson_value(const Pair<T>& pair, Index block, Index j) {
  const auto [first, second] = block_eigenvalues(pair, block, block);
  const Ratio entry{pair.a(j, j), pair.b(j, j)};
  // |value - entry|^2, times the squares of all three betas.
  const auto distance = [&](const Ratio& value, const Ratio& other) {
    return abs2(times(value.alpha, entry.beta) - times(entry.alpha, value.beta)) * abs2(other.beta);
  };
  return with_real_beta(distance(first, second) < distance(second, first) ? first : second);
}

template <class T>
std::vector<Ratio> with_conjugate(const Ratio& point) {
  if (width_of<T>(point) == 1) return {point};
  return {point, conjugate(point)};
}

template <class T>
std::vector<Ratio> repeated(const Ratio& pole, Index count) {
  std::vector<Ratio> poles;
  while (length(poles) + width_of<T>(pole) <= count) {
    poles.push_back(pole);
    if (width_of<T>(pole) == 2) poles.push_back(conjugate(pole));
  }
  if (length(poles) < count) poles.push_back(with_real_beta({pole.alpha.real(), pole.beta}));
  return poles;
}

}  // namespace

double Random::uniform() {
  state_ += 0x9e3779b97f4a7c15U;
  std::uint64_t bits = state_;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return (static_cast<double>((bits ^ (bits >> 31U)) >> 12U) + 0.5) * epsilon;
}

Complex Random::normal() {
  const double radius = std::sqrt(-2 * std::log(uniform()));
  return std::polar(radius, 2 * pi * uniform());
}

template <class T>
std::vector<Ratio> wilkinson_shifts(const Pair<T>& pair, Range range) {
  return with_conjugate<T>(wilkinson_value(pair, range.end - 2, range.end - 1));
}

template <class T>
std::vector<Ratio> rayleigh_values(const Pair<T>& pair, Range block, const Negligible& rounding) {
  const Index n = block.size();
  Matrix<T> a(square(pair.a, block));
  Matrix<T> b(square(pair.b, block));
  const Pair<T> copy{a.view(), b.view()};
  SchurOptions options;
  options.shifts = 1;
  options.eigenvalues_only = true;
  const Index unconverged = iterate(copy, {0, n}, options, rounding).unconverged;
  std::vector<Ratio> values(static_cast<std::size_t>(unconverged), Ratio::infinity());
  read_eigenvalues(copy, {unconverged, n}, values);
  return with_real_betas(values);
}

template <class T>
std::vector<Ratio> last_shifts(const std::vector<Ratio>& values, Index count) {
  Index first = length(values);
  while (first > 0 && length(values) - first < count) first -= width_of<T>(at(values, first - 1));
  return with_real_betas({values.begin() + first, values.end()});
}

template <class T>
std::vector<Ratio> exceptional_shifts(const Pair<T>& pair, Range range, int round, Random& random) {
  const Index j = range.end - 1;
  if (round % 2 == 1) {
    const Complex alpha = pair.a(j, j) + random.normal() * abs1(pair.a(j, j - 1));
    const Complex beta = pair.b(j, j) + random.normal() * abs1(pair.b(j, j - 1));
    return with_conjugate<T>(with_real_beta({alpha, beta}));
  }
  const auto size = [&](MatrixView<T> m) { return largest_entry(m.block(j - 2, j - 2, 3, 3)); };
  return with_conjugate<T>(with_real_beta({random.normal() * size(pair.a), size(pair.b)}));
}

template <class T>
std::vector<Ratio> new_poles(const Pair<T>& pair, Range range, PoleStrategy strategy, Index count,
                             const Negligible& rounding, Random& random) {
  switch (strategy) {
    case PoleStrategy::zero:
      return repeated<T>({0.0, 1.0}, count);
    case PoleStrategy::random: {
      std::vector<Ratio> poles(static_cast<std::size_t>(count));
      for (Ratio& pole : poles) pole = {scalar_cast<T>(random.normal()) * rounding.a, rounding.b};
      return with_real_betas(poles);
    }
    case PoleStrategy::wilkinson:
      return repeated<T>(wilkinson_value(pair, range.begin, range.begin), count);
    case PoleStrategy::rayleigh:
      return rayleigh_values(pair, {range.begin, range.begin + count}, rounding);
    case PoleStrategy::infinity:
      break;
  }
  return repeated<T>(Ratio::infinity(), count);
}

template std::vector<Ratio> wilkinson_shifts(const Pair<double>&, Range);
template std::vector<Ratio> wilkinson_shifts(const Pair<Complex>&, Range);
template std::vector<Ratio> rayleigh_values(const Pair<double>&, Range, const Negligible&);
template std::vector<Ratio> rayleigh_values(const Pair<Complex>&, Range, const Negligible&);
template std::vector<Ratio> last_shifts<double>(const std::vector<Ratio>&, Index);
template std::vector<Ratio> last_shifts<Complex>(const std::vector<Ratio>&, Index);
template std::vector<Ratio> exceptional_shifts(const Pair<double>&, Range, int, Random&);
template std::vector<Ratio> exceptional_shifts(const Pair<Complex>&, Range, int, Random&);
template std::vector<Ratio> new_poles(const Pair<double>&, Range, PoleStrategy, Index,
                                      const Negligible&, Random&);
template std::vector<Ratio> new_poles(const Pair<Complex>&, Range, PoleStrategy, Index,
                                      const Negligible&, Random&);

}  // namespace rakes::dense
