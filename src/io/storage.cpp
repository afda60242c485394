#include "io/storage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <rakes/error.hpp>

namespace rakes::io {
namespace {

using space::Triplets;
using Symmetry = MatrixHeader::Symmetry;

// In the order of the enumeration.
constexpr std::array symmetry_names{"general", "symmetric", "skew-symmetric", "hermitian"};

// An entry and its mirror image are assembled and printed apart. Both are kept as they are, so
// this tolerance changes no matrix.
constexpr double mirror_tolerance = 1e-8;
// The unknowns of one node. Larger blocks with gaps are more likely fields that are coupled one
// way.
constexpr std::int64_t largest_sparse_block = 8;

std::complex<double> value_at(const Triplets& entries, std::size_t k) {
  return {entries.real[k], entries.is_complex ? entries.imag[k] : 0};
}

void append(Triplets& entries, std::int64_t row, std::int64_t column, std::complex<double> value) {
  entries.rows.push_back(row);
  entries.columns.push_back(column);
  entries.real.push_back(value.real());
  if (entries.is_complex) entries.imag.push_back(value.imag());
}

/// The entries strictly on one side of the diagonal.
struct Side {
  std::int64_t stored = 0;
  std::int64_t nonzeros = 0;
  std::int64_t block = 0;  ///< the least order of equal diagonal blocks that hold all the nonzeros
};

std::vector<std::int64_t> divisors_of(std::int64_t number) {
  std::vector<std::int64_t> divisors;
  for (std::int64_t k = 1; k <= number / k; ++k) {
    if (number % k == 0) divisors.insert(divisors.end(), {k, number / k});
  }
  std::sort(divisors.begin(), divisors.end());
  divisors.erase(std::unique(divisors.begin(), divisors.end()), divisors.end());
  return divisors;
}

/// Collective.
Side survey_side(const space::Comm& comm, const Triplets& entries, bool below) {
  const std::vector<std::int64_t> orders = divisors_of(entries.size);
  // One block holds any matrix, so it needs no test. Most others fail within the first rows.
  std::vector<std::int64_t> fitting(orders.begin(), orders.end() - 1);
  Side side;
  for (std::size_t k = 0; k < entries.rows.size(); ++k) {
    const std::int64_t row = entries.rows[k];
    const std::int64_t column = entries.columns[k];
    if (row == column || (row > column) != below) continue;
    ++side.stored;
    if (value_at(entries, k) == 0.0) continue;
    ++side.nonzeros;
    const auto parts_them = [&](std::int64_t order) { return row / order != column / order; };
    fitting.erase(std::remove_if(fitting.begin(), fitting.end(), parts_them), fitting.end());
  }
  std::vector<double> objections;
  objections.reserve(orders.size());
  for (const std::int64_t order : orders) {
    const bool fits =
        order == entries.size || std::binary_search(fitting.begin(), fitting.end(), order);
    objections.push_back(fits ? 0 : 1);
  }
  comm.sum(objections.data(), objections.size());
  const auto least = std::find(objections.begin(), objections.end(), 0.0) - objections.begin();
  return {comm.sum(side.stored), comm.sum(side.nonzeros), orders[static_cast<std::size_t>(least)]};
}

/// Every matrix is block triangular, if only with one block.
struct Shape {
  Side narrow;  ///< lies within the diagonal blocks
  Side wide;
  bool is_upper = false;

  std::int64_t block() const { return narrow.block; }
  bool is_in_block(std::int64_t row, std::int64_t column) const {
    return row / block() == column / block();
  }
};

/// Collective.
Shape shape_of(const space::Comm& comm, const Triplets& entries) {
  const Side below = survey_side(comm, entries, true);
  const Side above = survey_side(comm, entries, false);
  return below.block < above.block ? Shape{below, above, true} : Shape{above, below, false};
}

/// Collective. The largest modulus in each of the rows from `first` that assemble() gives this
/// rank.
std::vector<double> row_scales(const space::Comm& comm, const Triplets& entries,
                               std::int64_t first) {
  const Triplets own = space::local_triplets(space::assemble(comm, entries));
  const std::int64_t end = space::first_row(entries.size, comm.size(), comm.rank() + 1);
  std::vector<double> scales(static_cast<std::size_t>(end - first));
  for (std::size_t k = 0; k < own.rows.size(); ++k) {
    double& scale = scales[static_cast<std::size_t>(own.rows[k] - first)];
    scale = std::max(scale, std::abs(value_at(own, k)));
  }
  return scales;
}

using Place = std::array<std::int64_t, 2>;

/// Collective. The first entry of the diagonal blocks that breaks the symmetry, if any.
std::optional<Place> first_asymmetry(const space::Comm& comm, const Triplets& entries,
                                     const Shape& shape, Symmetry symmetry) {
  if (shape.block() == 1 && symmetry == Symmetry::symmetric) return std::nullopt;
  Triplets defect{entries.size, entries.is_complex, {}, {}, {}, {}};
  comm.together([&] {
    for (std::size_t k = 0; k < entries.rows.size(); ++k) {
      if (!shape.is_in_block(entries.rows[k], entries.columns[k])) continue;
      const std::complex<double> value = value_at(entries, k);
      append(defect, entries.rows[k], entries.columns[k], value);
      append(defect, entries.columns[k], entries.rows[k], -mirror_image(symmetry, value));
    }
  });
  defect = space::local_triplets(space::assemble(comm, std::move(defect)));
  const std::int64_t first = space::first_row(entries.size, comm.size(), comm.rank());
  const std::vector<double> scales = row_scales(comm, entries, first);

  Place place{entries.size, entries.size};
  for (std::size_t k = 0; k < defect.rows.size(); ++k) {
    const double scale = scales[static_cast<std::size_t>(defect.rows[k] - first)];
    if (std::abs(value_at(defect, k)) <= mirror_tolerance * scale) continue;
    place = std::min(place, {defect.rows[k], defect.columns[k]});
  }
  const std::vector<std::int64_t> rows = comm.all_gather(place[0]);
  const auto owner = std::min_element(rows.begin(), rows.end()) - rows.begin();
  comm.broadcast(place.data(), place.size(), static_cast<int>(owner));
  return place[0] < entries.size ? std::optional(place) : std::nullopt;
}

/// Collective.
bool looks_like_a_triangle(const space::Comm& comm, const MatrixHeader& header,
                           const Triplets& entries, const Shape& shape) {
  if (shape.wide.block == shape.block()) return false;  // block diagonal, or neither side is narrow
  // A format that could have declared a symmetry, or whose tools store both triangles, is doubted
  // only if most unknowns are coupled.
  const bool has_banner = header.format == MatrixHeader::Format::matrix_market ||
                          header.format == MatrixHeader::Format::harwell_boeing ||
                          header.format == MatrixHeader::Format::freefem ||
                          header.format == MatrixHeader::Format::matlab ||
                          header.format == MatrixHeader::Format::npz;
  if (has_banner && 2 * (shape.wide.nonzeros - shape.narrow.nonzeros) <= entries.size) return false;
  const bool has_whole_blocks = 2 * shape.narrow.stored / entries.size >= shape.block() - 1;
  if (shape.block() > largest_sparse_block && !has_whole_blocks) return false;
  return !first_asymmetry(comm, entries, shape, Symmetry::symmetric) ||
         (entries.is_complex && !first_asymmetry(comm, entries, shape, Symmetry::hermitian));
}

std::string triangle_warning(const std::string& path, const std::string& option, const Shape& shape,
                             bool is_complex) {
  return fmt::format(
      "{0} holds one triangle only{1}, and is read as {2} triangular. If that is symmetric "
      "storage, give '{3} symmetric'{4}; if the matrix is triangular, '{3} general'.",
      path, shape.block() > 1 ? fmt::format(", in blocks of order {}", shape.block()) : "",
      shape.is_upper ? "upper" : "lower", option,
      is_complex ? fmt::format(" or '{} hermitian'", option) : "");
}

/// Collective. Returns whether anything was left out.
bool add_mirror_images(const space::Comm& comm, Triplets& entries, const Shape& shape,
                       Symmetry symmetry) {
  const std::size_t stored = entries.rows.size();
  comm.together([&] {
    for (std::size_t k = 0; k < stored; ++k) {
      const std::complex<double> value = value_at(entries, k);
      if (shape.is_in_block(entries.rows[k], entries.columns[k]) || value == 0.0) continue;
      append(entries, entries.columns[k], entries.rows[k], mirror_image(symmetry, value));
    }
  });
  return comm.any(entries.rows.size() > stored);
}

/// Real Hermitian matrices are symmetric.
Symmetry plainest(Symmetry symmetry, bool is_complex) {
  return symmetry == Symmetry::hermitian && !is_complex ? Symmetry::symmetric : symmetry;
}

}  // namespace

const char* symmetry_name(Symmetry symmetry) {
  return symmetry_names.at(static_cast<std::size_t>(symmetry));
}

Symmetry parse_symmetry(const std::string& word) {
  const auto* const name = std::find(symmetry_names.begin(), symmetry_names.end(), word);
  if (name != symmetry_names.end()) return static_cast<Symmetry>(name - symmetry_names.begin());
  throw InputError(
      fmt::format("'{}' is none of general, symmetric, hermitian and skew-symmetric", word));
}

std::optional<std::string> settle_storage(const space::Comm& comm, const Storage& storage,
                                          const std::string& path, MatrixHeader& header,
                                          Triplets& entries) {
  if (!storage.symmetry) {
    // An array spells out its zeros.
    if (header.symmetry != Symmetry::general || header.layout == MatrixHeader::Layout::array) {
      return std::nullopt;
    }
    const Shape shape = shape_of(comm, entries);
    if (!looks_like_a_triangle(comm, header, entries, shape)) return std::nullopt;
    return triangle_warning(path, storage.option, shape, entries.is_complex);
  }

  const Symmetry symmetry = plainest(*storage.symmetry, entries.is_complex);
  if (symmetry == plainest(header.symmetry, entries.is_complex)) return std::nullopt;
  const std::string claim =
      fmt::format("{}: {} says {}", path, storage.option, symmetry_name(*storage.symmetry));
  if (header.symmetry != Symmetry::general) {
    throw InputError(fmt::format("{}, but the file says {}; leave the option out", claim,
                                 symmetry_name(header.symmetry)));
  }
  const Shape shape = shape_of(comm, entries);
  if (const auto place = first_asymmetry(comm, entries, shape, symmetry)) {
    const std::int64_t row = (*place)[0] + 1;
    const std::int64_t column = (*place)[1] + 1;
    if (row == column) {
      throw InputError(fmt::format("{}, but diagonal entry {}, counting from 1, is not {}", claim,
                                   row, symmetry == Symmetry::hermitian ? "real" : "zero"));
    }
    throw InputError(
        fmt::format("{0}, but both triangles hold entries, and ({1}, {2}) does not mirror ({2}, "
                    "{1}), counting from 1; keep one triangle, or leave the option out",
                    claim, row, column));
  }
  if (add_mirror_images(comm, entries, shape, symmetry)) header.symmetry = symmetry;
  return std::nullopt;
}

}  // namespace rakes::io
