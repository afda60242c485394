// rakes resolvent, rakes growth and rakes pseudospectrum: how much the system amplifies.
#include <fmt/format.h>

#include <algorithm>

#include "api/parse.hpp"
#include "cli/amplification_run.hpp"
#include "cli/parsed.hpp"
#include "cli/region_values.hpp"

namespace rakes::cli {
namespace {

constexpr const char* list_help = "a comma list of numbers and ranges FIRST:STEP:LAST";
constexpr const char* weight_default =
    "(default: B if that is Hermitian and semidefinite, else the identity)";

int parse_at_least(int least, const std::string& text) {
  const int count = api::parse_int(text);
  if (count < least) throw InputError(fmt::format("'{}' is less than {}", text, least));
  return count;
}

std::vector<double> parse_times(const std::string& text) {
  std::vector<double> times = api::parse_reals(text);
  for (const double time : times) {
    if (time < 0) throw InputError(fmt::format("the time {} is negative", time));
  }
  return times;
}

Rectangle parse_region(const std::string& text) {
  const Rectangle region = api::parse_rectangle(text);
  if (region.min_re < region.max_re && region.min_im < region.max_im) return region;
  throw InputError(fmt::format("'{}' needs X0 < X1 and Y0 < Y1", text));
}

std::pair<int, int> parse_points(const std::string& text) {
  if (std::count(text.begin(), text.end(), ',') != 1) {
    throw InputError(fmt::format("'{}' is not two counts NX,NY", text));
  }
  const std::size_t comma = text.find(',');
  return {parse_at_least(2, text.substr(0, comma)), parse_at_least(2, text.substr(comma + 1))};
}

/// Every gain has its two columns, so that their places follow from the question alone.
io::Columns modes_of(const ResolventResult& result, std::int64_t forcing_rows,
                     std::int64_t response_rows) {
  io::Columns modes{std::max(forcing_rows, response_rows), "V", "omega", {}};
  for (const Gains& entry : result.frequencies) {
    for (std::size_t k = 0; k < entry.gains.size(); ++k) {
      const auto add = [&](const char* kind, std::int64_t rows,
                           const std::vector<ComplexVector>& vectors) {
        modes.columns.push_back({k < vectors.size() ? vectors[k] : ComplexVector(), entry.omega,
                                 fmt::format("{}, {} rows, omega {}, gain {}", kind, rows,
                                             entry.omega, entry.gains[k])});
      };
      add("forcing", forcing_rows, entry.forcings);
      add("response", response_rows, entry.responses);
    }
  }
  return modes;
}

io::Columns states_of(const GrowthResult& result, const char* kind, ComplexVector Growth::*state) {
  io::Columns states{result.size, "V", "t", {}};
  for (const Growth& entry : result.times) {
    states.columns.push_back(
        {entry.*state, entry.time,
         fmt::format("{} state, time {}, gain {}", kind, entry.time, entry.gain)});
  }
  return states;
}

ExitCode run_resolvent(const space::Comm& comm, const Arguments& arguments) {
  const std::vector<double> omegas = parsed(arguments, "--omega", api::parse_reals);
  ResolventOptions options;
  if (arguments.has("--gains")) {
    options.gains = parsed(arguments, "--gains",
                           [](const std::string& text) { return parse_at_least(1, text); });
  }
  options.check_stability = !arguments.has("--no-stability-check");
  AmplificationRun run(comm, arguments, options, "frequencies");
  const io::DescribedMatrix input = run.read_map("--input");
  const io::DescribedMatrix output = run.read_map("--output");
  options.input = input.matrix;
  options.output = output.matrix;
  options.weight = run.read_weight("--weight");
  options.input_weight = run.read_weight("--input-weight");
  const Pencil pencil = run.read_pencil();

  ResolventResult result = resolvent(pencil, omegas, options);
  run.add_warnings(result);
  const io::Columns modes =
      modes_of(result, arguments.has("--input") ? input.header.columns() : result.size,
               arguments.has("--output") ? output.header.size : result.size);
  return run.deliver(result, report_of(result, run.inputs()), {{"--vectors", modes}});
}

ExitCode run_growth(const space::Comm& comm, const Arguments& arguments) {
  const std::vector<double> times = parsed(arguments, "--times", parse_times);
  AmplificationOptions options;
  AmplificationRun run(comm, arguments, options, "times");
  options.weight = run.read_weight("--weight");
  const Pencil pencil = run.read_pencil();

  GrowthResult result = growth(pencil, times, options);
  run.add_warnings(result);
  return run.deliver(result, report_of(result, run.inputs()),
                     {{"--vectors", states_of(result, "initial", &Growth::initial_state)},
                      {"--final-states", states_of(result, "final", &Growth::final_state)}});
}

ExitCode run_pseudospectrum(const space::Comm& comm, const Arguments& arguments) {
  Grid grid{parsed(arguments, "--region", parse_region)};
  if (arguments.has("--grid")) {
    std::tie(grid.re_points, grid.im_points) = parsed(arguments, "--grid", parse_points);
  }
  AmplificationOptions options;
  AmplificationRun run(comm, arguments, options, "points");
  options.weight = run.read_weight("--weight");
  const Pencil pencil = run.read_pencil();

  PseudospectrumResult result = pseudospectrum(pencil, grid, options);
  run.add_warnings(result);
  std::optional<io::RegionValues> eigenvalues;
  if (!arguments.has("--no-eigenvalues")) {
    run.announce("Searching the region for eigenvalues");
    eigenvalues = values_in_region(pencil, grid, options.solver, result);
  }
  return run.deliver(result, report_of(result, run.inputs(), eigenvalues));
}

Parameter weight_parameter(const char* measured) {
  return {"--weight", "W",
          fmt::format("The file of the weight that measures {} {}", measured, weight_default)};
}

}  // namespace

Command resolvent_command() {
  return {
      "resolvent",
      "Compute the largest gains from a harmonic forcing to the output",
      amplification_parameters(
          {{"--omega", "LIST", fmt::format("The angular frequencies: {}", list_help), true},
           {"--gains", "K", "How many gains at each frequency (default: 1)"},
           {"--input", "P", "The file of the map from the forcing to the equations (default: B)"},
           {"--output", "C",
            "The file of the map from the state to the output (default: the identity)"},
           weight_parameter("the output"),
           {"--input-weight", "U", "Likewise for the forcing"},
           {"--no-stability-check", "", "Do not check that the system is stable"},
           {"--vectors", "FILE", "Write the forcing and then the response of each gain"}},
          {"--radius", "--miss-probability"}),
      {"rakes resolvent A.mtx B.mtx --omega 0.1:0.1:6 --plot gains.svg",
       "rakes resolvent A.mtx B.mtx --omega=-2,0.5,2 --gains 3 --vectors modes.mtx",
       "rakes resolvent A.mtx B.mtx --omega 0:0.5:20 --input P.mtx --output C.mtx --json -"},
      run_resolvent,
      /*can_stop_early=*/true};
}

Command growth_command() {
  return {"growth",
          "Compute the optimal transient growth",
          amplification_parameters(
              {{"--times", "LIST", fmt::format("The times: {}", list_help), true},
               weight_parameter("the state"),
               {"--vectors", "FILE", "Write the optimal initial state for each time"},
               {"--final-states", "FILE", "Write the states that those become"}}),
          {"rakes growth A.mtx B.mtx --times 0:5:100 --plot growth.svg",
           "rakes growth A.mtx B.mtx --times 76 --weight W.mtx --vectors optimal.mtx"},
          run_growth,
          /*can_stop_early=*/true};
}

Command pseudospectrum_command() {
  return {"pseudospectrum",
          "Compute the norm of the resolvent on a grid",
          amplification_parameters(
              {{"--region", "X0,X1,Y0,Y1", "The rectangle that the grid covers", true},
               {"--grid", "NX,NY",
                fmt::format("The points along the real and the imaginary axis (default: {},{})",
                            Grid().re_points, Grid().im_points)},
               weight_parameter("the forcing and the state"),
               {"--no-eigenvalues", "", "Do not search the region for eigenvalues"}}),
          {"rakes pseudospectrum A.mtx B.mtx --region -1,0.5,0,3 --plot contours.svg",
           "rakes pseudospectrum A.mtx --region -2,1,-2,2 --grid 61,81 --tol 1e-2 --json -"},
          run_pseudospectrum,
          /*can_stop_early=*/true};
}

}  // namespace rakes::cli
