#include "frontal/assembly.hpp"

#include <algorithm>

namespace rakes::frontal {
namespace {

using std::size_t;

/// Adding an entry costs about so many flops of a matrix product.
constexpr double flops_per_entry = 30;
/// Runs of places that are shorter than this on average are not worth looking for.
constexpr size_t least_run = 6;

/// Adds entries to a column, at places that rise.
class Scatter {
 public:
  Scatter(const Id* places, size_t count) : places_(places), count_(count) {
    size_t runs = 1;
    for (size_t i = 1; i < count; ++i) runs += places[i] != places[i - 1] + 1 ? 1 : 0;
    if (runs * least_run > count) return;
    ends_.reserve(runs);
    for (size_t i = 1; i <= count; ++i) {
      if (i == count || places[i] != places[i - 1] + 1) ends_.push_back(i);
    }
  }

  /// to[place - origin] += from[i].
  template <class T>
  void add(const T* __restrict from, T* __restrict to, size_t origin) const {
    if (ends_.empty()) {
      for (size_t i = 0; i < count_; ++i) to[places_[i] - origin] += from[i];
    }
    size_t first = 0;
    for (const size_t end : ends_) {
      T* run = to + (places_[first] - origin);
      for (size_t i = 0; i < end - first; ++i) run[i] += from[first + i];
      first = end;
    }
  }

 private:
  const Id* places_;
  size_t count_;
  std::vector<size_t> ends_;
};

template <class T>
void add_delayed(const Contribution<T>& child, const Places& places, size_t offset,
                 const Front<T>& front) {
  const size_t border = places.of_border.size();
  for (size_t j = 0; j < child.delayed; ++j) {
    front.row_ids[offset + j] = child.row_ids[j];
    front.column_ids[offset + j] = child.column_ids[j];
    const T* column = child.columns.data() + j * (child.delayed + border);
    std::copy_n(column, child.delayed, &front.columns(offset, offset + j));
    for (size_t i = 0; i < border; ++i) {
      const size_t place = places[i];
      front.columns(place, offset + j) = column[child.delayed + i];
      (place < places.summed ? front.columns(offset + j, place)
                             : front.rows(place - places.summed, offset + j)) =
          child.rows[j * border + i];
    }
  }
}

}  // namespace

size_t Places::inner() const {
  return static_cast<size_t>(std::lower_bound(of_border.begin(), of_border.end(), own) -
                             of_border.begin());
}

template <class T>
void add_to_summed(const Contribution<T>& child, const Places& places, size_t offset,
                   const Front<T>& front, Team& team) {
  add_delayed(child, places, offset, front);
  const Lists::Range& at = places.of_border;
  const size_t inner = places.inner();
  const size_t outer = at.size() - inner;
  const Scatter upper(at.begin(), inner);
  const Scatter lower(at.begin() + inner, outer);
  const double flops = flops_per_entry * static_cast<double>(inner * at.size());
  team.share(inner, flops, [&](size_t first, size_t last) {
    for (size_t j = first; j < last; ++j) {
      T* column = front.columns.column(at[j]);
      upper.add(child.block.column(j), column, 0);
      lower.add(child.block.column(j) + inner, column + places.summed, places.own);
    }
    // A few rows at a time, since these are transposed.
    constexpr size_t band = 8;
    for (size_t top = first; top < last; top += band) {
      for (size_t j = inner; j < at.size(); ++j) {
        T* row = &front.rows(at[j] - places.own, 0);
        const T* from = child.block.column(j);
        for (size_t i = top; i < std::min(top + band, last); ++i) {
          row[at[i] * front.rows.stride] += from[i];
        }
      }
    }
  });
}

template <class T>
void add_to_block(const Contribution<T>& child, const Places& places, View<T> block, Team& team) {
  const Lists::Range& at = places.of_border;
  const size_t inner = places.inner();
  const size_t outer = at.size() - inner;
  const Scatter lower(at.begin() + inner, outer);
  team.share(
      outer, flops_per_entry * static_cast<double>(outer * outer), [&](size_t first, size_t last) {
        for (size_t j = inner + first; j < inner + last; ++j) {
          lower.add(child.block.column(j) + inner, block.column(at[j] - places.own), places.own);
        }
      });
}

template void add_to_summed(const Contribution<double>&, const Places&, size_t,
                            const Front<double>&, Team&);
template void add_to_summed(const Contribution<Complex>&, const Places&, size_t,
                            const Front<Complex>&, Team&);
template void add_to_block(const Contribution<double>&, const Places&, View<double>, Team&);
template void add_to_block(const Contribution<Complex>&, const Places&, View<Complex>, Team&);

}  // namespace rakes::frontal
