#include "gauntlet/case_files.hpp"

#include <fmt/core.h>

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
  std::string files = name + "_A.mtx";
  write_file(stem + "_A.mtx", matrix_market(specimen.a, specimen.size));
  if (!specimen.is_standard) {
    files += " " + name + "_B.mtx";
    write_file(stem + "_B.mtx", matrix_market(specimen.b, specimen.size));
  }
  std::string values = "# re im uncertainty\n";
  for (const TrueValue& known : most_wanted(specimen, question)) {
    values +=
        fmt::format("{} {} {:.2g}\n", known.value.real(), known.value.imag(), known.uncertainty);
  }
  write_file(stem + ".eig", values);
  write_file(stem + ".sh", fmt::format("rakes {} {} \"$@\"\n", question.command(), files));
}

}  // namespace rakes::gauntlet
