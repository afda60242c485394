// rakes generate: writes the pencil of a model flow.
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <rakes/error.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "flow/flow.hpp"
#include "io/matrix_writer.hpp"
#include "space/memory.hpp"

namespace rakes::cli {
namespace {

// The Jacobian and its real LU factors take more than this at every level where memory matters.
constexpr double least_bytes_per_unknown = 2500;

template <class Number>
std::optional<Number> to_number(std::string_view text) {
  if (!text.empty() && text.front() == '+') text.remove_prefix(1);
  Number value{};
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value);
  return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

flow::Problem parse_problem(const std::string& text) {
  if (text == "cavity") return flow::Problem::cavity;
  if (text == "obstacle") return flow::Problem::obstacle;
  throw InputError(fmt::format("the flow must be cavity or obstacle, but is '{}'", text));
}

int parse_refine(const std::string& text) {
  const auto level = to_number<int>(text);
  if (!level) throw InputError(fmt::format("--refine: '{}' is not a whole number", text));
  return *level;
}

double parse_viscosity(std::string_view text) {
  const auto slash = text.find('/');
  const auto numerator = to_number<double>(text.substr(0, slash));
  const auto denominator =
      slash == std::string_view::npos ? 1.0 : to_number<double>(text.substr(slash + 1));
  const double value = numerator && denominator ? *numerator / *denominator : 0;
  if (!std::isfinite(value) || value <= 0) {
    throw InputError(
        fmt::format("--viscosity: '{}' is not a positive number such as 0.005 or 1/185", text));
  }
  return value;
}

void check_memory(const space::Comm& comm, std::int64_t unknowns) {
  constexpr double gigabyte = 1e9;
  const double needed = least_bytes_per_unknown * static_cast<double>(unknowns);
  const double limit = 1e6 * space::most_megabytes_per_rank(comm) * comm.size();
  if (needed > limit) {
    throw InputError(fmt::format(
        "--refine: {} unknowns need at least {:.3g} GB of memory, but there are {:.3g} GB",
        unknowns, needed / gigabyte, limit / gigabyte));
  }
}

ExitCode run_generate(const space::Comm& comm, const Arguments& arguments) {
  const auto problem = parse_problem(arguments.at("FLOW"));
  const int refine = parse_refine(arguments.find("--refine").value_or("0"));
  const double viscosity = arguments.has("--viscosity")
                               ? parse_viscosity(arguments.at("--viscosity"))
                               : flow::default_viscosity(problem);
  const std::int64_t unknowns = flow::unknown_count(problem, refine);
  check_memory(comm, unknowns);
  const std::string a_path = arguments.at("--out") + "_A.mtx";
  const std::string b_path = arguments.at("--out") + "_B.mtx";
  check_outputs(comm, {a_path, b_path}, {});

  const Pencil pencil = flow::generate(comm, problem, refine, viscosity);
  const std::string origin = fmt::format("rakes generate {} --refine {} --viscosity {}",
                                         arguments.at("FLOW"), refine, viscosity);
  io::write_matrix(comm, pencil.a(), a_path, "A of " + origin);
  io::write_matrix(comm, pencil.b(), b_path, "B of " + origin);
  if (!arguments.has("--quiet")) {
    print(comm, fmt::format("Wrote {} and {}: the {} flow at viscosity {:.6g}, {} unknowns.\n",
                            a_path, b_path, arguments.at("FLOW"), viscosity, unknowns));
  }
  return ExitCode::answered;
}

}  // namespace

Command generate_command() {
  return {"generate",
          "Write the pencil of a model flow",
          {{"FLOW", "cavity|obstacle", "A lid-driven cavity, or a channel with an obstacle", true},
           {"--out", "PREFIX", "Write PREFIX_A.mtx and PREFIX_B.mtx", true},
           {"--refine", "L", "Halve the elements L times (default: 0)"},
           {"--viscosity", "NU",
            "A number or a fraction (default: 1/100 for the cavity, 1/150 for the obstacle)"},
           {"--quiet", "", "Print only errors"}},
          {"rakes generate cavity --out cavity",
           "rakes generate obstacle --refine 2 --viscosity 1/185 --out wake"},
          run_generate};
}

}  // namespace rakes::cli
