#include "checkpoint/fingerprint.hpp"

#include <algorithm>

#include "space/probing.hpp"

namespace rakes::checkpoint {
namespace {

using space::Block;
using space::Index;

constexpr std::uint64_t fingerprint_seed = 0x66696e676572;
/// Products that agree to this share of the norm of each row are those of one matrix, but for
/// rounding.
constexpr double same_within = 1e-13;

Block widened(const space::ScaledPencil& pencil, const Block& product) {
  return product.copy(pencil.is_real() ? 1 : 2);
}

/// Collective. Compares the product of a scaled matrix with its saved one, which is in the user's
/// scaling. Each matrix is its own measure: a row of A may be tiny beside B's, and still decide.
void expect_next(CheckpointReader& reader, const space::ScaledPencil& pencil,
                 const space::Product& matrix, const Block& x, const std::vector<double>& rows) {
  const Block product = widened(pencil, matrix(x));
  Block saved(product.layout(), product.columns());
  for (Index j = 0; j < saved.columns(); ++j) reader.read_column(saved.column(j));
  saved.scale_rows(rows);
  saved.add(-1, product);
  const std::vector<double> norms = space::row_norms(pencil.layout(), matrix);
  const auto is_small = [](double norm, double change) {
    return std::abs(change) <= same_within * norm;
  };
  bool differs = false;
  for (Index j = 0; j < saved.columns(); ++j) {
    differs = differs || !std::equal(norms.begin(), norms.end(), saved.column(j), is_small);
  }
  if (pencil.comm().any(differs)) {
    throw InputError("it is from another pencil, of the same order but with other entries");
  }
}

bool is_power_of_two(double x) {
  int exponent = 0;
  return std::frexp(x, &exponent) == 0.5;
}

}  // namespace

Fingerprint::Fingerprint(const space::ScaledPencil& pencil) : pencil_(pencil) {
  const Block x = Block::gaussian(pencil.layout(), 1, fingerprint_seed, 0);
  blocks_.push_back(x.copy(1));
  blocks_.back().scale_rows(pencil.scaling().columns);
  blocks_.push_back(widened(pencil, pencil.apply_a(x)));
  blocks_.back().scale_rows(space::reciprocals(pencil.scaling().a_rows));
  blocks_.push_back(widened(pencil, pencil.apply_b(x)));
  blocks_.back().scale_rows(space::reciprocals(pencil.scaling().b_rows));
}

void Fingerprint::save(space::Archive& archive, std::vector<const double*>& columns) const {
  bool is_real = pencil_.is_real();
  double unit = pencil_.unit();
  archive(is_real, unit);
  for (const Block& block : blocks_) {
    for (Index j = 0; j < block.columns(); ++j) columns.push_back(block.column(j));
  }
  columns.push_back(pencil_.scaling().columns.data());
}

void Fingerprint::restore(space::ScaledPencil& pencil, space::Archive& archive,
                          CheckpointReader& reader) {
  bool is_real = false;
  double unit = 0;
  archive(is_real, unit);
  if (is_real != pencil.is_real()) {
    throw InputError(is_real ? "it is from another pencil, a real one"
                             : "it is from another pencil, a complex one");
  }
  Block x(pencil.layout(), 1);
  reader.read_column(x.column(0));
  x.scale_rows(space::reciprocals(pencil.scaling().columns));
  const space::Product a = [&](const Block& v) { return pencil.apply_a(v); };
  const space::Product b = [&](const Block& v) { return pencil.apply_b(v); };
  expect_next(reader, pencil, a, x, pencil.scaling().a_rows);
  expect_next(reader, pencil, b, x, pencil.scaling().b_rows);

  // Sums over other ranks can round a scale factor to the next power of two.
  std::vector<double> columns(pencil.scaling().columns.size());
  reader.read_column(columns.data());
  const bool are_powers = std::all_of(columns.begin(), columns.end(), is_power_of_two);
  archive.require(is_power_of_two(unit) && !pencil.comm().any(!are_powers), "scale factors");
  pencil.rescale(columns, unit);
}

}  // namespace rakes::checkpoint
