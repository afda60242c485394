#include "python/solver.hpp"

#include <rakes/discrete.hpp>
#include <rakes/polynomial.hpp>
#include <rakes/sweep.hpp>

#include "io/sweep_json.hpp"
#include "io/sweep_plot.hpp"
#include "python/call.hpp"

namespace rakes::python {
namespace {

using namespace py::literals;

template <class Problem, class Answer, class... Details>
py::dict answer(const py::dict& request, const py::dict& given,
                Answer (*ask)(const Problem&, const Options&), Details... details) {
  Call call(request);
  const Problem problem = [&] {
    if constexpr (std::is_same_v<Problem, Polynomial>) {
      return call.polynomial(given);
    } else {
      return call.pencil(given);
    }
  }();
  Answer result;
  call.excursion().run([&] { result = ask(problem, call.options()); });
  return call.report(result, details...);
}

py::dict point_dict(const SweepPoint& point) {
  return py::dict("parameter"_a = point.parameter, "verdict"_a = io::verdict_word(point.verdict),
                  "followed"_a = point.was_followed, "branches"_a = point.branches);
}

py::dict sweep_dict(const SweepResult& result) {
  py::list branches;
  for (const Branch& branch : result.branches) {
    branches.append(py::make_tuple(branch.first_point, branch.values));
  }
  py::list onsets;
  for (const SweepOnset& onset : result.onsets) {
    onsets.append(py::dict("parameter"_a = onset.parameter, "frequency"_a = onset.frequency,
                           "error"_a = onset.error, "certified"_a = onset.is_certified,
                           "stable_point"_a = onset.stable_point,
                           "unstable_point"_a = onset.unstable_point, "branch"_a = onset.branch,
                           "pair"_a = onset.pair));
  }
  return py::dict(
      "points"_a = result.points.size(), "branches"_a = branches, "onsets"_a = onsets,
      "converged"_a = result.status == Status::converged, "interrupted"_a = result.was_interrupted,
      "statement"_a = text_of(result.statement), "svg"_a = text_of(io::sweep_svg(result, "Sweep")));
}

}  // namespace

py::dict eigs(const py::dict& request, const py::dict& pencil) {
  if (pencil.contains("coefficients")) return answer<Polynomial>(request, pencil, rakes::eigs);
  return answer<Pencil>(request, pencil, rakes::eigs);
}

py::dict stability(const py::dict& request, const py::dict& pencil) {
  if (pencil.contains("coefficients")) return answer<Polynomial>(request, pencil, rakes::stability);
  return answer<Pencil>(request, pencil, rakes::stability);
}

py::dict discrete_stability(const py::dict& request, const py::dict& pencil) {
  return answer(request, pencil, rakes::discrete_stability, /*is_discrete=*/true);
}

py::dict sweep(const py::dict& request, const std::vector<double>& parameters, bool follow) {
  Call call(request);
  const Shared make = call.callback("pencil_at");
  const Shared take = call.callback("on_point");
  if (!make || !take) throw InputError("a sweep needs pencil_at and on_point");
  const auto pencil_at = [&](double parameter) {
    Pencil pencil{Matrix()};
    call.excursion().call_back([&] { pencil = call.pencil((*make)(parameter)); });
    return pencil;
  };
  SweepOptions options;
  options.solver = call.options();
  options.follow = follow;
  options.keep_vectors = false;  // Python has its copies
  options.on_point = [&](const SweepResult& so_far) {
    const SweepPoint& point = so_far.points.back();
    call.excursion().call_back([&] {
      (*take)(so_far.points.size() - 1, call.report(point.result, point.was_followed),
              point_dict(point));
    });
  };
  SweepResult result;
  call.excursion().run([&] { result = rakes::sweep(pencil_at, parameters, options); });
  return sweep_dict(result);
}

}  // namespace rakes::python
