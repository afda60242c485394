// Names shared by the whole solver.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace rakes::frontal {

using Complex = std::complex<double>;
/// A row, a column or a front.
using Id = std::uint32_t;
inline constexpr Id none = static_cast<Id>(-1);

/// The doubles in one entry.
template <class T>
inline constexpr std::size_t parts = std::is_same_v<T, double> ? 1 : 2;

/// The compressed rows of a square matrix, in someone else's memory. The columns of a row may come
/// in any order, and repeats add up.
struct Pattern {
  const std::vector<std::size_t>& offsets;
  const std::vector<Id>& columns;

  Id order() const { return static_cast<Id>(offsets.size() - 1); }
};

/// One list of numbers for each index.
struct Lists {
  struct Range {
    const Id* first;
    const Id* last;

    const Id* begin() const { return first; }
    const Id* end() const { return last; }
    std::size_t size() const { return static_cast<std::size_t>(last - first); }
    Id operator[](std::size_t k) const { return first[k]; }
  };

  std::vector<std::size_t> starts{0};
  std::vector<Id> items;

  Id size() const { return static_cast<Id>(starts.size() - 1); }
  Range operator[](std::size_t i) const {
    return {items.data() + starts[i], items.data() + starts[i + 1]};
  }
  /// Ends the list that items have been pushed to.
  void close() { starts.push_back(items.size()); }
};

/// For each of `count` keys, the indices that have it, in rising order. `none` is no key.
inline Lists grouped(const std::vector<Id>& keys, std::size_t count) {
  Lists lists;
  lists.starts.assign(count + 2, 0);
  for (const Id key : keys) {
    if (key != none) ++lists.starts[key + 2];
  }
  for (std::size_t k = 2; k < count + 2; ++k) lists.starts[k] += lists.starts[k - 1];
  lists.items.resize(lists.starts.back());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (keys[i] != none) lists.items[lists.starts[keys[i] + 1]++] = static_cast<Id>(i);
  }
  lists.starts.pop_back();
  return lists;
}

}  // namespace rakes::frontal
