// Format 1: one list of numbers, in the order below. This reader is frozen.
//
// It keeps the mathematics: the pair, the locked values, the radius, the poles and the cleared
// cells. The rest belongs to a certificate from single vectors, and is read only to get past it.
#include <cmath>

#include "checkpoint/snapshot.hpp"

namespace rakes::checkpoint {
namespace {

using space::Archive;
using Complex = Snapshot::Complex;
using Index = Snapshot::Index;

constexpr double miss_probability = 1e-6;
/// Half the width of the quadtree's root, and its greatest depth.
constexpr double extent = 0x1p64;
constexpr int deepest_cell = 160;

template <class... T>
void skip(Archive& archive) {
  const auto one = [&](auto value) { archive(value); };
  (one(T{}), ...);
}

void read_cells(Archive& archive, Complex centre, double half_width, int depth,
                std::vector<certificate::Patch>& patches) {
  bool is_cleared = false;
  bool has_children = false;
  archive(is_cleared);
  skip<int, int>(archive);  // the marks of half-cleared and deferred cells
  archive(has_children);
  if (is_cleared) patches.push_back({centre, half_width, true});
  if (!has_children) return;
  archive.require(depth < deepest_cell, "cells");
  const double h = half_width / 2;
  for (const Complex offset : {Complex(-h, -h), Complex(h, -h), Complex(-h, h), Complex(h, h)}) {
    read_cells(archive, centre + offset, h, depth + 1, patches);
  }
}

/// The first draw whose share, with all later ones, is no more than so many passes have left.
int draw_after(int passes) {
  const double left = 0.9 * (passes <= 1 ? 0.65 : 3 / (passes + 8.0));
  return static_cast<int>(std::ceil(1 / left)) - 1;
}

void read_search(Archive& archive, Snapshot::Search& search) {
  if (search.is_real) {
    space::Small<double> h;
    space::Small<double> g;
    archive(h, g);
    search.h = h.cast<Complex>();
    search.g = g.cast<Complex>();
  } else {
    archive(search.h, search.g);
  }
  Index locked = 0;
  archive(locked, search.vectors);
  search.locked.resize(archive.count(0));
  archive.require(static_cast<Index>(search.locked.size()) == locked, "counts");
  for (krylov::RitzValue& value : search.locked) {
    archive(value.value, value.residual, value.residual_error, value.rounding_error, value.noise);
    skip<bool>(archive);
    value.is_locked = true;
  }
}

void skip_bound(Archive& archive) {
  using Matrix = space::Small<Complex>;
  skip<Eigen::VectorXd, double, bool, std::vector<std::pair<Complex, double>>, double>(archive);
  for (std::size_t restarts = archive.count(0); restarts > 0; --restarts) {
    skip<Index, Matrix, Matrix, Matrix, double, Matrix, std::vector<Complex>>(archive);
  }
}

void skip_planner(Archive& archive, bool has_given_poles) {
  if (has_given_poles) {
    skip<std::size_t, bool>(archive);
  } else {
    skip<std::vector<std::vector<Complex>>, std::vector<std::pair<Complex, double>>,
         std::optional<Complex>, double, double, double, Index, double>(archive);
  }
  skip<std::vector<Complex>>(archive);
}

}  // namespace

Snapshot decode_format_1(Archive& archive, bool basis_is_real, bool has_given_poles) {
  Snapshot snapshot;
  Snapshot::Run& run = snapshot.run;
  run.is_in_pass = true;
  archive(run.count, run.is_following);
  skip<double>(archive);  // the size of the spectrum
  archive(run.radius);
  skip<bool, bool>(archive);
  archive(run.basis_size);
  skip<Index, int>(archive);  // the largest basis, and the purifying steps
  bool is_looking_far = false;
  archive(run.pass, is_looking_far, run.restarts);
  run.has_looked = !is_looking_far && !run.is_following;
  skip<Index, Index, Index, Index, double, int>(archive);  // the rest of the budget

  int passes = 0;
  archive(passes);
  skip<bool, double, bool, double, bool>(archive);  // the goal's own state
  archive(run.is_half_plane_only);
  skip<int>(archive);
  archive.require(passes >= 0, "counts");
  snapshot.cleared = {{}, miss_probability, draw_after(passes)};
  read_cells(archive, 0, extent, 0, snapshot.cleared.patches);

  snapshot.search.is_real = basis_is_real;
  read_search(archive, snapshot.search);
  skip_bound(archive);
  Snapshot::Factors& factors = snapshot.factors;
  archive(factors.moves);
  skip<std::vector<std::pair<std::pair<double, double>, double>>>(archive);  // the poles' gains
  archive(factors.poles, factors.entries, factors.flops, factors.megabytes, factors.backward_error);
  skip_planner(archive, has_given_poles);
  archive.require(archive.is_exhausted(), "lengths");
  return snapshot;
}

}  // namespace rakes::checkpoint
