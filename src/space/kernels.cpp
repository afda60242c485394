// Highway compiles this file once for each instruction set.
#include "space/kernels.hpp"

#include <algorithm>
#include <array>

// Vectors of unknown length cannot be kept in an array.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "space/kernels.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rakes::space::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;

/// AVX-512 gains nothing on work that is bound by memory.
using Tag = hn::CappedTag<double, 4>;
using Vector = hn::Vec<Tag>;
constexpr Tag tag;
constexpr size_t lanes = hn::MaxLanes(tag);
/// So many rows of the narrow matrix stay in the cache.
constexpr size_t tile_rows = 2048;

/// Rows first to last, of some columns of v from j on, and of some of w from l on.
struct Tile {
  size_t first;
  size_t last;
  size_t j;
  size_t l;
};

struct InnerProducts {
  template <size_t Tall, size_t Narrow>
  void run(Tile t) const {
    std::array<Vector, Tall * Narrow> sums;
    for (Vector& sum : sums) sum = hn::Zero(tag);
    size_t i = t.first;
    for (; i + lanes <= t.last; i += lanes) {
      std::array<Vector, Tall> x;
      for (size_t j = 0; j < Tall; ++j) x[j] = hn::LoadU(tag, v.at(i, t.j + j));
      for (size_t l = 0; l < Narrow; ++l) {
        const Vector y = hn::LoadU(tag, w.at(i, t.l + l));
        for (size_t j = 0; j < Tall; ++j)
          sums[l * Tall + j] = hn::MulAdd(x[j], y, sums[l * Tall + j]);
      }
    }
    std::array<double, Tall * Narrow> totals;
    for (size_t k = 0; k < totals.size(); ++k)
      totals[k] = hn::GetLane(hn::SumOfLanes(tag, sums[k]));
    for (size_t k = 0; k < totals.size(); ++k) {
      const size_t j = t.j + k % Tall;
      const size_t l = t.l + k / Tall;
      for (size_t rest = i; rest < t.last; ++rest) totals[k] += *v.at(rest, j) * *w.at(rest, l);
      *c.at(j, l) += totals[k];
    }
  }

  Panel<const double> v;
  Panel<const double> w;
  Panel<double> c;
};

struct Products {
  template <size_t Tall, size_t Narrow>
  void run(Tile t) const {
    std::array<Vector, Tall * Narrow> factors;
    bool is_zero = true;
    for (size_t k = 0; k < factors.size(); ++k) {
      const double factor = *c.at(t.j + k % Tall, t.l + k / Tall);
      factors[k] = hn::Set(tag, factor);
      is_zero = is_zero && factor == 0;
    }
    if (is_zero) return;
    const Panel<const double> from = v;  // copies, which no store can change
    const Panel<double> to = w;
    size_t i = t.first;
    for (; i + lanes <= t.last; i += lanes) {
      std::array<Vector, Tall> x;
      for (size_t j = 0; j < Tall; ++j) x[j] = hn::LoadU(tag, from.at(i, t.j + j));
      for (size_t l = 0; l < Narrow; ++l) {
        Vector y = hn::LoadU(tag, to.at(i, t.l + l));
        for (size_t j = 0; j < Tall; ++j) y = hn::MulAdd(x[j], factors[l * Tall + j], y);
        hn::StoreU(y, tag, to.at(i, t.l + l));
      }
    }
    for (; i < t.last; ++i) {
      for (size_t l = t.l; l < t.l + Narrow; ++l) {
        for (size_t j = t.j; j < t.j + Tall; ++j) *w.at(i, l) += *v.at(i, j) * *c.at(j, l);
      }
    }
  }

  Panel<const double> v;
  Panel<const double> c;
  Panel<double> w;
};

template <size_t Tall, class Kernel>
void across(const Kernel& kernel, Tile t) {
  const size_t columns = kernel.w.columns;
  if constexpr (Tall <= 3) {
    for (; t.l + 4 <= columns; t.l += 4) kernel.template run<Tall, 4>(t);
  }
  for (; t.l + 2 <= columns; t.l += 2) kernel.template run<Tall, 2>(t);
  if (t.l < columns) kernel.template run<Tall, 1>(t);
}

// Each shape fills the sixteen registers of AVX2.
template <class Kernel>
void sweep(const Kernel& kernel) {
  const size_t columns = kernel.v.columns;
  for (size_t first = 0; first < kernel.v.rows; first += tile_rows) {
    Tile t{first, std::min(first + tile_rows, kernel.v.rows), 0, 0};
    for (; kernel.w.columns < 4 && t.j + 5 <= columns; t.j += 5) across<5>(kernel, t);
    for (; t.j + 3 <= columns; t.j += 3) across<3>(kernel, t);
    for (; t.j < columns; ++t.j) across<1>(kernel, t);
  }
}

}  // namespace

void inner_products_kernel(Panel<const double> v, Panel<const double> w, Panel<double> c) {
  sweep(InnerProducts{v, w, c});
}

void products_kernel(Panel<const double> v, Panel<const double> c, Panel<double> w) {
  sweep(Products{v, c, w});
}

}  // namespace rakes::space::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rakes::space {

HWY_EXPORT(inner_products_kernel);
HWY_EXPORT(products_kernel);

void add_inner_products(Panel<const double> v, Panel<const double> w, Panel<double> c) {
  HWY_DYNAMIC_DISPATCH(inner_products_kernel)(v, w, c);
}

void add_products(Panel<const double> v, Panel<const double> c, Panel<double> w) {
  HWY_DYNAMIC_DISPATCH(products_kernel)(v, c, w);
}

}  // namespace rakes::space
#endif
