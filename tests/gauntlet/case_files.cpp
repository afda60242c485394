#include "gauntlet/case_files.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <stdexcept>

namespace rakes::gauntlet {
namespace {

void write_file(const std::string& path, const std::string& text) {
  std::ofstream file(path);
  if (!(file << text << std::flush)) throw std::runtime_error("cannot write " + path);
}

std::string matrix_market(const Entries& entries, Index size) {
  const bool has_imag = is_complex(entries);
  std::string text = fmt::format("%%MatrixMarket matrix coordinate {} general\n{} {} {}\n",
                                 has_imag ? "complex" : "real", size, size, entries.size());
  for (const auto& [i, j, value] : entries) {
    text += fmt::format("{} {} {}", i + 1, j + 1, value.real());
    text += has_imag ? fmt::format(" {}\n", value.imag()) : "\n";
  }
  return text;
}

}  // namespace

void write_case(const std::string& stem, const Specimen& specimen, const Question& question) {
  const std::string name = std::filesystem::path(stem).filename();
  std::string files = specimen.coefficients.empty() ? "" : " --polynomial";
  const auto write_matrix = [&](const std::string& letter, const Entries& entries) {
    files += fmt::format(" {}_{}.mtx", name, letter);
    write_file(fmt::format("{}_{}.mtx", stem, letter), matrix_market(entries, specimen.size));
  };
  for (Index k = 0; k < specimen.coefficients.size(); ++k) {
    write_matrix(fmt::format("A{}", k), specimen.coefficients[k]);
  }
  if (specimen.coefficients.empty()) {
    write_matrix("A", specimen.a);
    if (!specimen.is_standard) write_matrix("B", specimen.b);
  }
  std::string values = "# re im uncertainty\n";
  for (const TrueValue& known : most_wanted(specimen, question)) {
    values +=
        fmt::format("{} {} {:.2g}\n", known.value.real(), known.value.imag(), known.uncertainty);
  }
  write_file(stem + ".eig", values);
  write_file(stem + ".sh", fmt::format("rakes {}{} \"$@\"\n", question.command(), files));
}

}  // namespace rakes::gauntlet
