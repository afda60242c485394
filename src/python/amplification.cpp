#include "python/amplification.hpp"

#include <rakes/amplification.hpp>

#include "cli/amplification_report.hpp"
#include "cli/region_values.hpp"
#include "python/call.hpp"
#include "space/rectangular.hpp"

namespace rakes::python {
namespace {

using namespace py::literals;

template <class T>
std::vector<T> items_of(const py::handle& given) {
  const Array array(given);
  const T* items = array.items<T>(array.size());
  return {items, items + array.size()};
}

/// Collective. A map or a weight; no matrix for None.
Matrix matrix_of(Call& call, const py::dict& question, const char* name) {
  if (question[name].is_none()) return {};
  const py::dict given = question[name];
  const auto own_rows = given["own_rows"].cast<std::size_t>();
  if (!given.contains("own_columns")) {
    return call.matrix(Distribution(call.comm(), own_rows), given, name);
  }
  space::Triplets entries;
  entries.is_complex = !given["imag"].is_none();
  entries.rows = items_of<std::int64_t>(given["rows"]);
  entries.columns = items_of<std::int64_t>(given["columns"]);
  entries.real = items_of<double>(given["real"]);
  if (entries.is_complex) entries.imag = items_of<double>(given["imag"]);
  return space::assemble_rows(call.comm(), entries, own_rows,
                              given["own_columns"].cast<std::size_t>());
}

/// Collective.
void fill(AmplificationOptions& options, Call& call, const py::dict& question) {
  options.solver = call.options();
  options.tolerance = question["tol"].cast<std::optional<double>>().value_or(options.tolerance);
  options.weight = matrix_of(call, question, "weight");
  options.vectors = question["vectors"].cast<bool>();
  if (question["monitor"].is_none()) return;
  options.monitor = [&call, monitor = share(question["monitor"])](const AmplificationProgress& at) {
    call.excursion().call_back([&] {
      (*monitor)(at.done, at.total, at.counts.solves, at.counts.factorizations, at.seconds);
    });
  };
}

py::dict dict_of(const cli::AmplificationReport& report) {
  return py::dict("headline"_a = report.headline, "table"_a = report.table,
                  "remarks"_a = report.remarks, "json"_a = report.json, "svg"_a = report.svg);
}

/// This rank's entries of each vector that is not null.
py::list list_of(const std::vector<ComplexVector>& vectors) {
  py::list list;
  for (const ComplexVector& vector : vectors) {
    if (!vector.real.is_null()) list.append(bytes_of(space::local_values(vector)));
  }
  return list;
}

}  // namespace

py::dict resolvent(const py::dict& request, const py::dict& pencil, const py::dict& question) {
  Call call(request);
  const Pencil system = call.pencil(pencil);
  ResolventOptions options;
  fill(options, call, question);
  options.gains = question["gains"].cast<int>();
  options.input = matrix_of(call, question, "input");
  options.output = matrix_of(call, question, "output");
  options.input_weight = matrix_of(call, question, "input_weight");
  options.check_stability = question["check_stability"].cast<bool>();
  const std::vector<double> omegas = items_of<double>(question["omega"]);
  ResolventResult result;
  call.excursion().run([&] { result = rakes::resolvent(system, omegas, options); });

  py::list forcings;
  py::list responses;
  for (const Gains& entry : result.frequencies) {
    forcings.append(list_of(entry.forcings));
    responses.append(list_of(entry.responses));
  }
  py::dict report = dict_of(cli::report_of(result, {{}, {}, options.tolerance}));
  report["forcings"] = forcings;
  report["responses"] = responses;
  return report;
}

py::dict growth(const py::dict& request, const py::dict& pencil, const py::dict& question) {
  Call call(request);
  const Pencil system = call.pencil(pencil);
  AmplificationOptions options;
  fill(options, call, question);
  const std::vector<double> times = items_of<double>(question["times"]);
  GrowthResult result;
  call.excursion().run([&] { result = rakes::growth(system, times, options); });

  py::list initial_states;
  py::list final_states;
  for (const Growth& entry : result.times) {
    initial_states.append(list_of({entry.initial_state}));
    final_states.append(list_of({entry.final_state}));
  }
  py::dict report = dict_of(cli::report_of(result, {{}, {}, options.tolerance}));
  report["initial_states"] = initial_states;
  report["final_states"] = final_states;
  return report;
}

py::dict pseudospectrum(const py::dict& request, const py::dict& pencil, const py::dict& question) {
  Call call(request);
  const Pencil system = call.pencil(pencil);
  AmplificationOptions options;
  fill(options, call, question);
  const auto edges = question["region"].cast<std::array<double, 4>>();
  const auto points = question["grid"].cast<std::array<int, 2>>();
  const Grid grid{{edges[0], edges[1], edges[2], edges[3]}, points[0], points[1]};
  const bool wants_eigenvalues = question["eigenvalues"].cast<bool>();
  PseudospectrumResult result;
  std::optional<io::RegionValues> eigenvalues;
  call.excursion().run([&] {
    result = rakes::pseudospectrum(system, grid, options);
    if (wants_eigenvalues)
      eigenvalues = cli::values_in_region(system, grid, options.solver, result);
  });
  return dict_of(cli::report_of(result, {{}, {}, options.tolerance}, eigenvalues));
}

}  // namespace rakes::python
