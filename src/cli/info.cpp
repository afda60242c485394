// rakes info: what a matrix file holds.
#include <fmt/format.h>

#include <array>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/storage_options.hpp"
#include "io/json.hpp"
#include "io/matrix_facts.hpp"
#include "io/matrix_file.hpp"

namespace rakes::cli {
namespace {

using io::MatrixFacts;
using io::MatrixHeader;

struct Description {
  std::string path;
  MatrixHeader header;
  MatrixFacts facts;
  std::vector<std::string> warnings;
};

// Each in the order of its enumeration.
constexpr std::array format_keys{
    "matrix-market", "harwell-boeing", "petsc",        "petsc", "triplets", "table",
    "freefem",       "petsc-ascii",    "petsc-matlab", "mat",   "npy",      "npz"};
constexpr std::array format_names{"Matrix Market",
                                  "Harwell-Boeing or Rutherford-Boeing",
                                  "PETSc binary with 32-bit indices",
                                  "PETSc binary with 64-bit indices",
                                  "triplets",
                                  "table",
                                  "FreeFEM",
                                  "PETSc's ASCII viewer",
                                  "PETSc's MATLAB viewer",
                                  "MATLAB .mat",
                                  "NumPy .npy",
                                  "SciPy or NumPy .npz"};
constexpr std::array field_names{"real", "integer", "complex", "pattern"};

template <class Names, class Enumeration>
const char* name_in(const Names& names, Enumeration value) {
  return names.at(static_cast<std::size_t>(value));
}

/// That which the entries have, whatever the file declares.
const char* symmetry_of(const Description& file) {
  using Symmetry = MatrixHeader::Symmetry;
  Symmetry symmetry = Symmetry::general;
  if (file.facts.is_skew_symmetric) symmetry = Symmetry::skew_symmetric;
  if (file.facts.is_symmetric) symmetry = Symmetry::symmetric;
  if (file.facts.is_hermitian && file.header.is_complex()) symmetry = Symmetry::hermitian;
  return io::symmetry_name(symmetry);
}

std::string empty_lines(const MatrixFacts::Lines& lines) {
  if (!lines.first_empty) return "none";
  return fmt::format("{}; the first is number {}, counting from 1", lines.empty,
                     *lines.first_empty + 1);
}

std::string summary(const Description& file) {
  const MatrixHeader& header = file.header;
  const MatrixFacts& facts = file.facts;
  std::string format = name_in(format_names, header.format);
  if (header.format == MatrixHeader::Format::triplets) {
    format += fmt::format(" that count from {}", header.first_index);
  }
  if (header.layout == MatrixHeader::Layout::array) format += ", dense";
  if (header.is_gzipped) format += ", gzipped";

  std::string text;
  const auto line = [&](std::string_view label, const std::string& value) {
    text += fmt::format("{:<15}{}\n", label, value);
  };
  line("File", file.path);
  line("Format", format);
  line("Size", fmt::format("{0} x {0}", header.size));
  line("Entries", fmt::format("{} in the file; {} in the matrix, {} of them nonzero",
                              header.entries, facts.entries, facts.nonzeros));
  line("Field", name_in(field_names, header.field));
  line("Symmetry",
       fmt::format("{}, stored as {}", symmetry_of(file), io::symmetry_name(header.symmetry)));
  line("Norms",
       fmt::format("{:.6g} (1), {:.6g} (infinity), {:.6g} (Frobenius)", facts.columns.largest_sum,
                   facts.rows.largest_sum, facts.frobenius_norm));
  line("Empty rows", empty_lines(facts.rows));
  line("Empty columns", empty_lines(facts.columns));
  for (const std::string& warning : file.warnings) text += fmt::format("Warning: {}\n", warning);
  return text;
}

std::string json_text(const Description& file) {
  io::Json json;
  json["format"] = io::json_format;
  json["file"] = file.path;
  json["file_format"] = name_in(format_keys, file.header.format);
  json["gzipped"] = file.header.is_gzipped;
  json["n"] = file.header.size;
  json["stored_entries"] = file.header.entries;
  json["entries"] = file.facts.entries;
  json["nonzeros"] = file.facts.nonzeros;
  json["field"] = name_in(field_names, file.header.field);
  json["symmetry"] = symmetry_of(file);
  json["stored_symmetry"] = io::symmetry_name(file.header.symmetry);
  json["norms"] = {{"one", file.facts.columns.largest_sum},
                   {"infinity", file.facts.rows.largest_sum},
                   {"frobenius", file.facts.frobenius_norm}};
  json["empty_rows"] = file.facts.rows.empty;
  json["empty_columns"] = file.facts.columns.empty;
  json["warnings"] = file.warnings;
  return io::text_of(json);
}

ExitCode run_info(const space::Comm& comm, const Arguments& arguments) {
  Description file{arguments.at("MATRIX"), {}, {}, {}};
  const auto json_path = arguments.find("--json");
  if (json_path) check_outputs(comm, {*json_path}, {file.path});

  const io::ReadHooks hooks{[&](const std::string& warning) { file.warnings.push_back(warning); }};
  const auto [matrix, header] =
      io::read_described_matrix(comm, file.path, hooks, storage_of(arguments, "MATRIX"));
  file.header = header;
  file.facts = io::facts_of(comm, matrix);

  if (json_path) write_text(comm, *json_path, json_text(file));
  if (prints_summary(comm, arguments, arguments.given({"--json"}))) print(comm, summary(file));
  return ExitCode::answered;
}

}  // namespace

Command info_command() {
  return {"info",
          "Say what a matrix file holds",
          {{"MATRIX", "FILE", matrix_file_help, true},
           storage_parameter("MATRIX"),
           {"--json", "FILE", "Write the facts as JSON; with -, print nothing else"}},
          {"rakes info cavity_B.mtx", "rakes info jacobian.petsc.gz --json -"},
          run_info,
          /*can_stop_early=*/false,
          /*uses_blas=*/false};
}

}  // namespace rakes::cli
