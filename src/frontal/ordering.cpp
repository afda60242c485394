#include "frontal/ordering.hpp"

#include <amd.h>
#include <metis.h>

#include <algorithm>
#include <array>
#include <limits>
#include <mutex>
#include <new>
#include <numeric>
#include <rakes/error.hpp>

namespace rakes::frontal {
namespace {

template <class To, class From>
std::vector<To> converted(const std::vector<From>& numbers) {
  std::vector<To> copy(numbers.size());
  std::transform(numbers.begin(), numbers.end(), copy.begin(),
                 [](From x) { return static_cast<To>(x); });
  return copy;
}

std::vector<Id> as_it_is(const Graph& graph) {
  std::vector<Id> order(graph.size());
  std::iota(order.begin(), order.end(), Id{0});
  return order;
}

}  // namespace

std::vector<Id> minimum_degree(const Graph& graph) {
  if (graph.neighbours.items.empty()) return as_it_is(graph);
  const auto starts = converted<int>(graph.neighbours.starts);
  const auto items = converted<int>(graph.neighbours.items);
  std::vector<int> order(graph.size());
  const int status = amd_order(static_cast<int>(graph.size()), starts.data(), items.data(),
                               order.data(), nullptr, nullptr);
  if (status == AMD_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status < 0) throw Error("AMD could not order the matrix");
  return converted<Id>(order);
}

std::vector<Id> nested_dissection(const Graph& graph) {
  if (graph.neighbours.items.empty()) return as_it_is(graph);
  auto starts = converted<idx_t>(graph.neighbours.starts);
  auto items = converted<idx_t>(graph.neighbours.items);
  std::vector<idx_t> weights(graph.size());
  for (Id i = 0; i < graph.size(); ++i) weights[i] = static_cast<idx_t>(graph.weight(i));
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_COMPRESS] = 0;
  options[METIS_OPTION_PFACTOR] = 200;  // sets dense rows aside
  options[METIS_OPTION_NITER] = 3;      // more passes of refinement gain nothing
  auto size = static_cast<idx_t>(graph.size());
  std::vector<idx_t> order(graph.size());
  std::vector<idx_t> places(graph.size());

  // METIS seeds and draws from one generator for the whole process.
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  const int status = METIS_NodeND(&size, starts.data(), items.data(), weights.data(),
                                  options.data(), order.data(), places.data());
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK) throw Error("METIS could not order the matrix");
  return converted<Id>(order);
}

}  // namespace rakes::frontal
