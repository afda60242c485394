#include "search/dense_search.hpp"

#include <algorithm>
#include <exception>

#include "search/dense_block.hpp"
#include "space/lead.hpp"

namespace rakes::search {
namespace {

/// For the Schur form and both sets of vectors of a real pair, per cube of its order. A complex
/// one takes three times as many.
constexpr double operations_per_cube = 3;
/// Up to this order the kernel is no dearer than a certificate from the iteration.
constexpr double small_order = 200;
constexpr double largest_order = 3000;
/// Four matrices of the Schur form, and three of complex vectors.
constexpr double bytes_per_square = 112;
constexpr double share_of_memory = 0.5;

double cost_of(double order, bool is_real) {
  return operations_per_cube * order * order * order * (is_real ? 1 : 3);
}

/// What every rank learns of a value.
struct Entry {
  claim::Value value;
  bool is_clustered = false;

  template <class Archive>
  void persist(Archive& archive) {
    archive(value.value, value.error, value.blur, value.scale, is_clustered);
  }
};

/// What rank 0 keeps to make vectors from.
struct Spectrum {
  problem::Gathered pencil;
  problem::BlockForm form;
  std::vector<Entry> entries;
  std::vector<std::pair<std::size_t, space::SmallVector>> vectors;  ///< each with its block
  double radius = claim::infinity;
  bool is_whole = false;

  void compute(double circle, const std::function<void()>& monitor) {
    form = problem::block_form(pencil);
    for (std::size_t number = 0; number < form.blocks(); ++number) {
      std::optional<BlockSpectrum> block = spectrum_of({pencil, form, number}, circle, monitor);
      if (!block) return;
      radius = std::min(radius, block->radius);
      for (std::size_t i = 0; i < block->values.size(); ++i) {
        entries.push_back({block->values[i], block->is_clustered[i]});
        vectors.emplace_back(number, std::move(block->vectors[i]));
      }
    }
    is_whole = true;
  }
};

/// Collective. Runs the work on rank 0, while the others answer each call of its monitor. False if
/// the job was stopped.
bool supervised(Job& job, const space::Comm& comm,
                const std::function<void(const std::function<void()>&)>& work) {
  struct Abandoned : std::exception {};
  std::exception_ptr shared_failure;
  bool goes_on = true;
  const auto poll = [&](bool is_working) {
    comm.broadcast(&is_working, 1);
    try {
      goes_on = is_working && !job.should_stop();
    } catch (...) {
      shared_failure = std::current_exception();
      goes_on = false;
    }
  };
  std::exception_ptr own_failure;
  if (comm.rank() == 0) {
    try {
      work([&] {
        poll(true);
        if (!goes_on) throw Abandoned();
      });
    } catch (...) {
      if (goes_on) own_failure = std::current_exception();
    }
  }
  while (goes_on) poll(comm.rank() != 0);
  if (shared_failure) std::rethrow_exception(shared_failure);
  comm.together([&] {
    if (own_failure) std::rethrow_exception(own_failure);
  });
  return !job.was_stopped();
}

Eigenpair pair_of(const space::ScaledPencil& pencil, const Spectrum& spectrum, std::size_t i) {
  const claim::Value& value = spectrum.entries[i].value;
  std::vector<double> real;
  std::vector<double> imag;
  space::lead(pencil.comm(), [&] {
    const auto& [number, own] = spectrum.vectors[i];
    for (const claim::Complex z :
         whole_vector({spectrum.pencil, spectrum.form, number}, value, own)) {
      real.push_back(z.real());
      imag.push_back(z.imag());
    }
  });
  space::Block x(pencil.layout(), 2);
  real = space::scatter(pencil.layout(), real);
  imag = space::scatter(pencil.layout(), imag);
  std::copy(real.begin(), real.end(), x.column(0));
  std::copy(imag.begin(), imag.end(), x.column(1));
  return {value.value * pencil.unit(), pencil.original_vector(x).share(),
          pencil.backward_errors(value.value, x).original};
}

}  // namespace

double dense_cost(const std::vector<std::size_t>& orders, bool is_real, double megabytes) {
  double cost = 0;
  double stored = 0;
  for (const std::size_t size : orders) {
    const auto order = static_cast<double>(size);
    cost += cost_of(order, is_real);
    stored += sizeof(claim::Complex) * order * order;
    if (order > largest_order ||
        1e-6 * (stored + bytes_per_square * order * order) > share_of_memory * megabytes) {
      return claim::infinity;
    }
  }
  return cost;
}

bool is_dense_cheap(const Part& part) {
  const bool is_real = part.pencil().is_real();
  const double small_blocks = static_cast<double>(part.pencil().size()) / small_block;
  return part.dense_cost <= std::max(part.options().certify ? cost_of(small_order, is_real) : 0,
                                     small_blocks * cost_of(small_block, is_real));
}

std::optional<Findings> search_densely(Job& job, Part& part) {
  const space::ScaledPencil& pencil = part.pencil();
  const auto spectrum = std::make_shared<Spectrum>();
  spectrum->pencil = problem::gather(pencil);
  const auto compute = [&](const std::function<void()>& monitor) {
    monitor();
    spectrum->compute(problem::unit_circle_of(pencil) / pencil.unit(), monitor);
  };
  if (!supervised(job, pencil.comm(), compute))
    return interrupted(pencil.row_ratio() * pencil.unit());
  space::lead(
      pencil.comm(), [] {}, spectrum->entries, spectrum->radius, spectrum->is_whole);
  if (!spectrum->is_whole) return std::nullopt;

  const auto maker = std::make_shared<const PairMaker>(
      [&pencil, spectrum](std::size_t i) { return pair_of(pencil, *spectrum, i); });
  const double unit = pencil.unit();
  Findings findings;
  claim::Evidence& evidence = findings.evidence;
  evidence.radius = spectrum->radius * unit;
  evidence.extent = unit;
  for (std::size_t i = 0; i < spectrum->entries.size(); ++i) {
    const auto& [value, is_clustered] = spectrum->entries[i];
    findings.add({value.value * unit, value.error * unit, value.blur * unit, value.scale * unit},
                 {&part, nullptr, maker, i, is_clustered});
    evidence.extent = std::max(evidence.extent, 2 * (std::abs(value.value) + value.blur) * unit);
  }
  return findings;
}

}  // namespace rakes::search
