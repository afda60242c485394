#include "shifted/frontal_system.hpp"

#include <algorithm>
#include <new>
#include <rakes/error.hpp>

#include "shifted/kept_ordering.hpp"

namespace rakes::shifted {

using space::Block;
using space::Index;

FrontalPattern::FrontalPattern(const space::MergedPencil& entries, const frontal::Plan& plan,
                               KeptOrdering* kept)
    : entries_(entries) {
  const space::Comm& comm = layout().comm();
  if (comm.size() > 1) gathered_ = space::gather_pattern(entries);
  comm.together([&] {
    try {
      if (comm.rank() != 0) return;
      solver_ = kept != nullptr ? kept->solver_for(pattern(), plan)
                                : std::make_shared<frontal::Solver>(pattern(), plan);
    } catch (const std::bad_alloc&) {
      throw Error("the frontal LU ran out of memory while it ordered the matrix");
    }
  });
}

frontal::Pattern FrontalPattern::pattern() const {
  if (gathered_) return {gathered_->offsets, gathered_->columns};
  return {entries_.offsets, entries_.columns};
}

template <class T>
FrontalFactors<T>::FrontalFactors(const FrontalPattern& pattern, const double* values,
                                  std::size_t count, const frontal::Pivoting& pivoting) {
  const space::Comm& comm = pattern.layout().comm();
  std::vector<double> all;
  if (comm.size() > 1) {
    all = space::gather(comm, {values, values + count});
    values = all.data();
  }
  comm.together([&] {
    if (comm.rank() != 0) return;
    const auto& lu = lu_.emplace(pattern.solver(), pattern.pattern(),
                                 reinterpret_cast<const T*>(values), pivoting);
    const frontal::Analysis& analysis = pattern.solver()->analysis;
    summary_ = {lu.status(), analysis.factor_entries, analysis.flops,
                static_cast<double>(lu.bytes())};
  });
  comm.broadcast(&summary_, 1);
}

template <class T>
Block FrontalFactors<T>::solve(frontal::Operation operation, const Block& rhs) const {
  const space::Layout& layout = rhs.layout();
  const space::Comm& comm = layout.comm();
  const auto n = static_cast<std::size_t>(layout.size());
  const auto columns = static_cast<std::size_t>(rhs.columns());
  const auto run = [&](const double* from, Index stride, double* to, Index to_stride) {
    if (!lu_) return;
    lu_->solve(operation, {from, n, columns, static_cast<std::size_t>(stride)},
               {to, n, columns, static_cast<std::size_t>(to_stride)});
  };
  Block x(layout, rhs.columns());
  if (comm.size() == 1) {
    run(rhs.column(0), rhs.stride(), x.column(0), x.stride());
    return x;
  }
  std::vector<double> all;
  for (Index j = 0; j < rhs.columns(); ++j) {
    const std::vector<double> column =
        space::gather(comm, {rhs.column(j), rhs.column(j) + rhs.rows()});
    all.insert(all.end(), column.begin(), column.end());
  }
  comm.together([&] { run(all.data(), layout.size(), all.data(), layout.size()); });
  const Index held = lu_ ? layout.size() : 0;
  for (Index j = 0; j < rhs.columns(); ++j) {
    const std::vector<double> own =
        space::scatter(layout, {all.begin() + j * held, all.begin() + (j + 1) * held});
    std::copy(own.begin(), own.end(), x.column(j));
  }
  return x;
}

template class FrontalFactors<double>;
template class FrontalFactors<frontal::Complex>;

}  // namespace rakes::shifted
