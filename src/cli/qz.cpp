// rakes qz: all eigenvalues, by the dense rational QZ method on rank 0.
#include <fmt/format.h>

#include <iostream>
#include <rakes/error.hpp>

#include "api/parse.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/parsed.hpp"
#include "cli/pole_strategy.hpp"
#include "cli/storage_options.hpp"
#include "cli/summary.hpp"
#include "dense/spectrum.hpp"
#include "io/json.hpp"
#include "io/matrix_file.hpp"
#include "space/assembly.hpp"
#include "space/clock.hpp"
#include "space/memory.hpp"

namespace rakes::cli {
namespace {

struct Request {
  dense::SchurOptions options;
  bool complex_arithmetic = false;
  bool balanced = true;
};

struct Answer {
  dense::Spectrum spectrum;
  double read_seconds = 0;
  double solve_seconds = 0;
  std::vector<std::string> file_warnings = {};

  bool converged() const { return spectrum.report.status == dense::Status::converged; }
  std::size_t size() const { return spectrum.report.eigenvalues.size(); }
};

int parse_positive(const std::string& text) {
  const int value = api::parse_int(text);
  if (value < 1) throw InputError(fmt::format("must be at least 1, but is {}", value));
  return value;
}

bool parse_is_complex(const std::string& text) {
  if (text == "auto" || text == "complex") return text == "complex";
  throw InputError(fmt::format("'{}' is neither auto nor complex", text));
}

Request parse_request(const Arguments& arguments) {
  const auto take = [&](const char* flag, auto& target, const auto& parse) {
    if (arguments.has(flag)) target = parsed(arguments, flag, parse);
  };
  Request request;
  if (const auto word = arguments.find("--pole-strategy"))
    request.options.poles = pole_strategy("--pole-strategy", *word);
  take("--shifts", request.options.shifts, parse_positive);
  take("--max-iterations", request.options.max_iterations_per_eigenvalue, parse_positive);
  take("--seed", request.options.seed, api::parse_unsigned);
  take("--arithmetic", request.complex_arithmetic, parse_is_complex);
  // A single complex shift has no real form.
  if (request.options.shifts == 1) request.complex_arithmetic = true;
  request.options.early_deflation = !arguments.has("--no-early-deflation");
  request.balanced = !arguments.has("--no-balance");
  return request;
}

void check_memory(std::int64_t size, double limit) {
  const double entries = static_cast<double>(size) * static_cast<double>(size);
  const double needed = dense::spectrum_matrices * sizeof(dense::Complex) * entries / 1e9;
  if (needed > limit) {
    throw InputError(
        fmt::format("a dense pencil of size {} needs {:.3g} GB of memory, but there are {:.3g} GB; "
                    "'rakes eigs' finds selected eigenvalues of large pencils",
                    size, needed, limit));
  }
}

template <class T>
dense::Matrix<T> to_dense(const space::Triplets& entries) {
  dense::Matrix<T> matrix(entries.size, entries.size);
  for (std::size_t k = 0; k < entries.real.size(); ++k) {
    matrix(entries.rows[k], entries.columns[k]) +=
        dense::scalar_cast<T>({entries.real[k], entries.is_complex ? entries.imag[k] : 0.0});
  }
  return matrix;
}

template <class T>
dense::Spectrum solve(const space::Triplets& a, const std::optional<space::Triplets>& b,
                      const Request& request) {
  return dense::find_spectrum(to_dense<T>(a),
                              b ? to_dense<T>(*b) : dense::Matrix<T>::identity(a.size),
                              request.options, request.balanced);
}

void warn(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) std::cerr << "rakes: warning: " << warning << '\n';
}

/// Not collective.
Answer read_and_solve(const Arguments& arguments, const Request& request) {
  const auto start = Clock::now();
  const space::Comm alone(MPI_COMM_SELF);
  const double gigabytes = space::most_megabytes_per_rank(alone) / 1e3;
  std::vector<std::string> file_warnings;
  const io::ReadHooks hooks{[&](const std::string& text) { file_warnings.push_back(text); },
                            [&](std::int64_t order) { check_memory(order, gigabytes); }};
  const Pencil pencil = io::read_pencil(alone, arguments.at("A"), arguments.find("B"), hooks,
                                        pencil_storage(arguments));
  warn(file_warnings);
  const space::Triplets a = space::local_triplets(pencil.a());
  const auto b =
      arguments.has("B") ? std::optional(space::local_triplets(pencil.b())) : std::nullopt;
  const double read_seconds = seconds_since(start);

  const bool is_complex = request.complex_arithmetic || a.is_complex || (b && b->is_complex);
  Answer answer{is_complex ? solve<dense::Complex>(a, b, request) : solve<double>(a, b, request)};
  if (answer.spectrum.report.status == dense::Status::singular_pair) {
    throw InputError(
        "singular pencil: det(A - z B) is zero for every z, within rounding, so its eigenvalues "
        "are not defined; an enclosed flow needs one pressure pinned");
  }
  answer.file_warnings = std::move(file_warnings);
  answer.read_seconds = read_seconds;
  answer.solve_seconds = seconds_since(start) - read_seconds;
  return answer;
}

std::vector<std::string> solver_warnings(const Answer& answer) {
  std::vector<std::string> texts;
  if (!answer.converged()) {
    texts.push_back(fmt::format("{} of the {} eigenvalues did not converge",
                                answer.spectrum.report.unconverged, answer.size()));
  }
  if (answer.spectrum.overflowed > 0) {
    texts.push_back(fmt::format("{} of the infinite eigenvalues are finite, but beyond 1e308",
                                answer.spectrum.overflowed));
  }
  return texts;
}

std::vector<std::string> warnings(const Answer& answer) {
  std::vector<std::string> texts = solver_warnings(answer);
  texts.insert(texts.begin(), answer.file_warnings.begin(), answer.file_warnings.end());
  return texts;
}

std::string summary(const Answer& answer) {
  const dense::Spectrum& spectrum = answer.spectrum;
  std::string text = fmt::format("{}: {} finite and {} infinite, rightmost first.\n\n",
                                 answer.converged() ? "All eigenvalues" : "Not converged; so far",
                                 spectrum.finite.size(), spectrum.infinite);
  text += table_heading() + '\n';
  int number = 0;
  for (const auto& [value, error] : spectrum.finite) {
    text += table_row(++number, value, error) + '\n';
  }
  text += fmt::format(
      "\nBackward error of the Schur form: {:.1e} in A, {:.1e} in B.\n"
      "{} iterations and {} swaps; {:.3g} s to read, {:.3g} s to solve.\n",
      spectrum.error_in_a, spectrum.error_in_b, spectrum.report.iterations, spectrum.report.swaps,
      answer.read_seconds, answer.solve_seconds);
  for (const std::string& warning : warnings(answer)) text += "Warning: " + warning + '\n';
  return text;
}

std::string json_text(const Answer& answer) {
  const dense::Spectrum& spectrum = answer.spectrum;
  io::Json json;
  json["format"] = io::json_format;
  json["status"] = io::status_word(answer.converged());
  json["n"] = answer.size();
  json["eigenvalues"] = io::Json::array();
  for (const auto& [value, error] : spectrum.finite) {
    json["eigenvalues"].push_back(
        {{"re", value.real()}, {"im", value.imag()}, {"backward_error", error}});
  }
  json["infinite"] = spectrum.infinite;
  json["backward_error"] = {{"A", spectrum.error_in_a}, {"B", spectrum.error_in_b}};
  json["counts"] = {{"iterations", spectrum.report.iterations}, {"swaps", spectrum.report.swaps}};
  json["seconds"] = {{"read", answer.read_seconds}, {"solve", answer.solve_seconds}};
  json["warnings"] = warnings(answer);
  return io::text_of(json);
}

ExitCode run_qz(const space::Comm& comm, const Arguments& arguments) {
  const Request request = parse_request(arguments);
  const auto json_path = arguments.find("--json");
  const std::vector<std::string> outputs = arguments.given({"--json"});
  check_outputs(comm, outputs, arguments.given({"A", "B"}));

  Answer answer;
  comm.together([&] {
    if (comm.rank() == 0) answer = read_and_solve(arguments, request);
  });

  const bool is_told = prints_summary(comm, arguments, outputs);
  if (json_path) write_text(comm, *json_path, json_text(answer));
  if (is_told) {
    print(comm, summary(answer));
  } else {
    warn(solver_warnings(answer));
  }
  return comm.any(!answer.converged()) ? ExitCode::incomplete : ExitCode::answered;
}

}  // namespace

Command qz_command() {
  return {"qz",
          "Compute all eigenvalues of a small pencil, by the dense rational QZ method",
          {{"A", "FILE", fmt::format("The matrix A: {}", matrix_file_help), true},
           {"B", "FILE", "The matrix B (default: the identity)"},
           storage_parameter("A"),
           storage_parameter("B"),
           {"--pole-strategy", "NAME",
            "infinity, zero, random, wilkinson or rayleigh (default: infinity)"},
           {"--shifts", "M",
            "Shifts in a sweep; 1 is the complex single-shift iteration, with no early deflation "
            "(default: from the size)"},
           {"--no-early-deflation", "", "Deflate only where a subdiagonal entry is negligible"},
           {"--no-balance", "", "Do not scale the rows and columns first"},
           {"--arithmetic", "auto|complex", "auto keeps a real pencil real (default: auto)"},
           {"--max-iterations", "N", "Give up after N shifts per eigenvalue (default: 60)"},
           {"--seed", "S", "For random poles and exceptional shifts (default: 1)"},
           {"--json", "FILE", "Write the result as JSON; with -, print nothing else"},
           {"--quiet", "", "Print only warnings and errors"}},
          {"rakes qz A.mtx B.mtx",
           "rakes qz A.mtx B.mtx --shifts 1 --pole-strategy wilkinson --json -"},
          run_qz};
}

}  // namespace rakes::cli
