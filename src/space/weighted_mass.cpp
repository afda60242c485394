#include "space/weighted_mass.hpp"

#include "space/small.hpp"

namespace rakes::space {
namespace {

/// The real columns that one sweep over the entries serves.
constexpr Index together = 4;

}  // namespace

WeightedMass::WeightedMass(const ScaledPencil& pencil, const std::vector<double>& weights,
                           Index count)
    : pencil_(pencil), count_(count), inverses_(weights) {
  for (double& weight : inverses_) weight = weight > 0 ? 1 / weight : 0;
  if (!pencil.has_entries() || !pencil.original().b().imag().is_null() || 2 * count != together)
    return;
  const MergedPencil& entries = pencil.entries();
  const std::vector<double> factors = entries.halo.spread(inverses_);
  offsets_.push_back(0);
  for (std::size_t i = 0; i < entries.rows(); ++i) {
    for (std::size_t k = entries.offsets[i]; k < entries.offsets[i + 1]; ++k) {
      if (entries.b.real[k] == 0) continue;
      columns_.push_back(entries.columns[k]);
      values_.push_back(entries.b.real[k] * factors[entries.columns[k]]);
    }
    offsets_.push_back(values_.size());
  }
}

Block WeightedMass::times(const Block& x) const {
  if (offsets_.empty()) {
    Block plain = x.copy(x.columns());
    plain.scale_rows(inverses_);
    return pencil_.apply_b(plain, Form::plain, count_);
  }
  const Halo& halo = pencil_.entries().halo;
  Eigen::Matrix<double, together, Eigen::Dynamic> rows(together,
                                                       static_cast<Index>(halo.columns()));
  for (Index j = 0; j < together; ++j) {
    const std::vector<double> column = halo.spread({x.column(j), x.column(j) + x.rows()});
    // On a rank without rows, Eigen's row() would add to a null pointer.
    for (Index i = 0; i < rows.cols(); ++i) rows(j, i) = column[static_cast<std::size_t>(i)];
  }
  Block y(x.layout(), together);
  double* const data = y.column(0);
  for (std::size_t i = 0; i + 1 < offsets_.size(); ++i) {
    Eigen::Matrix<double, together, 1> sum = Eigen::Matrix<double, together, 1>::Zero();
    for (std::size_t k = offsets_[i]; k < offsets_[i + 1]; ++k)
      sum += values_[k] * rows.col(columns_[k]);
    for (Index j = 0; j < together; ++j) data[static_cast<Index>(i) + j * y.stride()] = sum(j);
  }
  return y;
}

}  // namespace rakes::space
