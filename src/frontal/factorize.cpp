#include <algorithm>
#include <cmath>
#include <new>
#include <numeric>
#include <optional>
#include <rakes/error.hpp>

#include "frontal/assembly.hpp"
#include "frontal/lu.hpp"

namespace rakes::frontal {
namespace {

using std::size_t;

/// Room beyond the forecast, for delayed pivots. Pages that are not touched cost nothing.
constexpr double slack = 0.05;
/// Growth below so many doubles is no reason to give up.
constexpr double harmless_size = 1e6;

size_t whole_strips(size_t count) { return strips_for(count) * strip_rows; }

/// The doubles that a front keeps beside its two trapezoids.
template <class T>
size_t extra_size(size_t summed) {
  return whole_strips((parts<T> + 1) * summed);
}

/// Memory for the factors of one lane. What a forward sweep reads rises from the bottom, and what
/// a backward one reads falls from the top, so both stream upwards.
class Arena {
 public:
  Arena(Storage& storage, size_t forecast) : storage_(storage), forecast_(forecast) {}

  /// The two sizes are whole strips.
  std::pair<double*, double*> take(size_t rising, size_t falling) {
    if (top_ - bottom_ < rising + falling || buffers.empty()) {
      const double share = buffers.empty() ? 1 + slack : 4 * slack;
      const auto wished = static_cast<size_t>(share * static_cast<double>(forecast_));
      bottom_ = 0;
      top_ = whole_strips(std::max(wished, rising + falling));
      buffers.push_back(storage_.take(top_));
    }
    used += rising + falling;
    bottom_ += rising;
    top_ -= falling;
    return {buffers.back().get() + bottom_ - rising, buffers.back().get() + top_};
  }

  std::vector<Storage::Buffer> buffers;
  size_t used = 0;

 private:
  Storage& storage_;
  size_t forecast_;
  size_t bottom_ = 0;
  size_t top_ = 0;
};

/// What all lanes share. Each front's items are written by its own lane alone.
template <class T>
struct Shared {
  Solver& solver;
  const T* values;
  const std::vector<double>& scales;
  const Kernels<T>& kernels;
  Pivoting pivoting;
  std::vector<Node>& nodes;
  std::vector<Contribution<T>> contributions;
};

template <class T>
class LaneWork {
 public:
  LaneWork(Shared<T>& shared, const Analysis::Lane& lane)
      : shared_(shared), analysis_(shared.solver.analysis), lane_(lane) {
    size_t forecast = 0;
    for (Id f = lane.first_front; f < lane.end_front; ++f) {
      const size_t own = analysis_.fronts[f].pivots;
      const size_t border = analysis_.borders[f].size();
      forecast += 2 * Trapezoid{nullptr, own + border, own, parts<T>}.size() + extra_size<T>(own);
      largest_panels_ = std::max(largest_panels_, panel_entries(own, border));
    }
    arena.emplace(shared.solver.storage, forecast);
    limit_ = shared.pivoting.most_growth * (static_cast<double>(forecast) + harmless_size);
  }

  void run(Team& team) {
    stack_ = shared_.solver.storage.take(lane_.stack_entries * parts<T>);
    for (Id f = lane_.first_front; f < lane_.end_front && status == Status::factorized; ++f) {
      factorize(f, team);
    }
    panels_.reset();
  }

  std::optional<Arena> arena;
  Status status = Status::factorized;
  size_t delayed = 0;
  size_t tallest = 0;

 private:
  /// Odd, so that columns do not compete for the same cache sets.
  static size_t stride_for(size_t rows) { return (strips_for(rows) | 1U) * strip_rows; }
  static size_t panel_entries(size_t summed, size_t border) {
    return (stride_for(summed + border) + stride_for(border)) * summed;
  }

  Front<T> empty_front(size_t summed, size_t border) {
    const size_t entries = panel_entries(summed, border);
    if (size_of(panels_) < entries * parts<T>) {
      panels_.reset();
      const size_t roomy = std::max(entries, largest_panels_);
      panels_ = shared_.solver.storage.take((roomy + roomy / 4) * parts<T>);
    }
    T* data = reinterpret_cast<T*>(panels_.get());
    std::fill_n(panels_.get(), entries * parts<T>, 0.0);
    ids_.resize(2 * summed);
    const View<T> columns{data, summed + border, summed, stride_for(summed + border)};
    return {columns,
            {columns.column(summed), border, summed, stride_for(border)},
            ids_.data(),
            ids_.data() + summed};
  }

  void add_entries(Id f, const Front<T>& front) const {
    const Id first = analysis_.fronts[f].first;
    const size_t own = analysis_.fronts[f].pivots;
    const Lists::Range border = analysis_.borders[f];
    std::iota(front.row_ids, front.row_ids + own, first);
    std::iota(front.column_ids, front.column_ids + own, first);
    for (size_t k = analysis_.entry_starts[f]; k < analysis_.entry_starts[f + 1]; ++k) {
      const auto [source, row, column] = analysis_.entries[k];
      const T value = shared_.values[source];
      if (row >= own) {
        front.columns(row - own + front.summed(), column) +=
            shared_.scales[border[row - own]] * value;
      } else {
        (column < own ? front.columns(row, column) : front.rows(column - own, row)) +=
            shared_.scales[first + row] * value;
      }
    }
  }

  void factorize(Id f, Team& team) {
    const size_t own = analysis_.fronts[f].pivots;
    const size_t border = analysis_.borders[f].size();
    size_t summed = own;
    for (const Id child : analysis_.children[f]) summed += shared_.contributions[child].delayed;
    if (static_cast<double>(arena->used + panel_entries(summed, border) * parts<T>) > limit_) {
      status = Status::poor_pivots;
      return;
    }
    const Front<T> front = empty_front(summed, border);
    add_entries(f, front);
    size_t offset = own;
    for (const Id child : analysis_.children[f]) {
      Contribution<T>& contribution = shared_.contributions[child];
      add_to_summed(contribution, {analysis_.places[child], own, summed}, offset, front, team);
      offset += contribution.delayed;
    }
    T* stack = reinterpret_cast<T*>(stack_.get());
    const View<T> block{stack + analysis_.fronts[f].block, border, border, border};
    const size_t pivots =
        eliminate(front, block, shared_.pivoting.threshold, shared_.kernels, team);
    if (pivots < summed && border == 0) {
      status = Status::singular;
      return;
    }
    for (const Id child : analysis_.children[f]) {
      add_to_block(shared_.contributions[child], {analysis_.places[child], own, summed}, block,
                   team);
      shared_.contributions[child] = {};
    }
    shared_.nodes[f] = stored(front, pivots, team);
    shared_.contributions[f] = contribution_of(front, shared_.nodes[f], block);
    delayed += summed - pivots;
    tallest = std::max(tallest, summed + border);
  }

  Node stored(const Front<T>& front, size_t pivots, Team& team) {
    const View<T>& f = front.columns;
    const size_t summed = front.summed();
    Node node{{nullptr, f.rows, pivots, parts<T>, false},
              {nullptr, f.rows, pivots, parts<T>, true}};
    const auto [rising, falling] =
        arena->take(extra_size<T>(summed) + node.lower.size(), node.upper.size());
    node.lower.data = rising + extra_size<T>(summed);
    node.upper.data = falling;
    T* inverses = reinterpret_cast<T*>(rising);
    for (size_t k = 0; k < pivots; ++k) inverses[k] = T(1) / f(k, k);
    Id* ids = reinterpret_cast<Id*>(rising + parts<T> * summed);
    std::copy(ids_.begin(), ids_.end(), ids);
    node.inverses = rising;
    node.row_ids = ids;
    node.column_ids = ids + summed;

    const Kernels<T>& kernels = shared_.kernels;
    const double flops = 30.0 * static_cast<double>(node.lower.size());
    team.share(node.lower.strips(), flops, [&](size_t first, size_t last) {
      kernels.pack(f, {}, nullptr, node.lower, {first, last});
    });
    // L has left, so the transpose of U takes its place.
    team.share(strips_for(pivots), flops, [&](size_t first, size_t last) {
      for (size_t left = first * strip_rows; left < last * strip_rows; left += strip_rows) {
        for (size_t i = left + 1; i < summed; ++i) {
          for (size_t k = left; k < std::min({left + strip_rows, pivots, i}); ++k)
            f(i, k) = f(k, i);
        }
      }
    });
    team.share(node.upper.strips(), flops, [&](size_t first, size_t last) {
      kernels.pack(f.row_range(0, summed), front.rows, inverses, node.upper, {first, last});
    });
    return node;
  }

  static Contribution<T> contribution_of(const Front<T>& front, const Node& node, View<T> block) {
    const size_t pivots = node.lower.columns;
    Contribution<T> rest{
        block, front.summed() - pivots, node.row_ids + pivots, node.column_ids + pivots, {}, {}};
    for (size_t j = pivots; j < front.summed(); ++j) {
      const T* column = front.columns.column(j);
      rest.columns.insert(rest.columns.end(), column + pivots, column + front.columns.rows);
      rest.rows.insert(rest.rows.end(), front.rows.column(j),
                       front.rows.column(j) + front.border());
    }
    return rest;
  }

  Shared<T>& shared_;
  const Analysis& analysis_;
  const Analysis::Lane& lane_;
  size_t largest_panels_ = 0;
  double limit_ = 0;
  Storage::Buffer stack_;
  Storage::Buffer panels_;
  std::vector<Id> ids_;
};

double magnitude(double x) { return std::abs(x); }
double magnitude(Complex x) { return std::abs(x.real()) + std::abs(x.imag()); }

/// Powers of two that bring the rows to like sizes, so that the threshold compares like with like.
/// Factors on the columns would change no pivot, but those on the rows must allow for them.
template <class T>
std::vector<double> row_scales(const Analysis& analysis, const Pattern& pattern, const T* values) {
  const auto inverse = [](double sum) { return std::isnormal(sum) ? 1 / sum : 1; };
  std::vector<double> columns(analysis.order());
  for (size_t k = 0; k < pattern.columns.size(); ++k)
    columns[pattern.columns[k]] += magnitude(values[k]);
  std::transform(columns.begin(), columns.end(), columns.begin(), inverse);
  std::vector<double> rows(analysis.order());
  for (Id i = 0; i < analysis.order(); ++i) {
    double sum = 0;
    for (size_t k = pattern.offsets[i]; k < pattern.offsets[i + 1]; ++k) {
      sum += magnitude(values[k]) * columns[pattern.columns[k]];
    }
    rows[i] = std::ldexp(1.0, std::ilogb(inverse(sum)));
  }
  std::vector<double> scales;
  scales.reserve(rows.size());
  for (const Id i : analysis.unknowns) scales.push_back(rows[i]);
  return scales;
}

}  // namespace

template <class T>
Lu<T>::Lu(std::shared_ptr<Solver> solver, const Pattern& pattern, const T* values,
          const Pivoting& pivoting)
    : solver_(std::move(solver)) {
  const Analysis& analysis = solver_->analysis;
  Team& team = solver_->team;
  try {
    scales_ = row_scales(analysis, pattern, values);
    nodes_.resize(analysis.fronts.size());
    Shared<T> shared{*solver_,
                     values,
                     scales_,
                     kernels_,
                     pivoting,
                     nodes_,
                     std::vector<Contribution<T>>(nodes_.size())};
    std::vector<LaneWork<T>> lanes;
    lanes.reserve(analysis.lanes.size());
    for (const Analysis::Lane& lane : analysis.lanes) lanes.emplace_back(shared, lane);

    std::optional<SerialBlas> serial;
    if (team.size() > 1) serial.emplace();
    team.run([&](size_t k) {
      Team alone(1);
      lanes[k].run(alone);
    });
    const auto has_failed = [](const LaneWork<T>& lane) {
      return lane.status != Status::factorized;
    };
    if (std::none_of(lanes.begin(), lanes.end(), has_failed)) lanes.back().run(team);
    for (LaneWork<T>& lane : lanes) {
      if (status_ == Status::factorized) status_ = lane.status;
      delayed_ += lane.delayed;
      tallest_ = std::max(tallest_, lane.tallest);
      bytes_ += sizeof(double) * lane.arena->used;
      std::move(lane.arena->buffers.begin(), lane.arena->buffers.end(),
                std::back_inserter(buffers_));
    }
  } catch (const std::bad_alloc&) {
    buffers_.clear();
    solver_->storage.release();
    const double megabytes = 1e-6 * sizeof(T) * analysis.factor_entries;
    throw Error("the frontal LU ran out of memory for factors of " +
                std::to_string(std::llround(megabytes)) +
                " MB: use more nodes, or a smaller cache");
  }
}

template Lu<double>::Lu(std::shared_ptr<Solver>, const Pattern&, const double*, const Pivoting&);
template Lu<Complex>::Lu(std::shared_ptr<Solver>, const Pattern&, const Complex*, const Pivoting&);

}  // namespace rakes::frontal
