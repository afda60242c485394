#include "contender.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <numeric>
#include <rakes/error.hpp>

#include "io/formats.hpp"

namespace rakes::bench {
namespace {

constexpr int not_applicable = 77;

/// Values from different shifts that agree to this are one eigenvalue.
constexpr double same_within = 1e-5;

using Vector = std::vector<Complex>;

/// Too large if the file has duplicates that cancel, but then equally so for every contender.
double one_norm(const FileMatrix& matrix) {
  std::vector<double> sums(static_cast<std::size_t>(matrix.size));
  for (std::size_t k = 0; k < matrix.entries.columns.size(); ++k) {
    sums[static_cast<std::size_t>(matrix.entries.columns[k])] += std::abs(matrix.value(k));
  }
  return *std::max_element(sums.begin(), sums.end());
}

double two_norm(const Vector& x) {
  double squares = 0;
  for (const auto entry : x) squares += std::norm(entry);
  return std::sqrt(squares);
}

/// y += factor matrix x.
void add_product(Complex factor, const FileMatrix& matrix, const Vector& x, Vector& y) {
  for (std::size_t k = 0; k < matrix.entries.rows.size(); ++k) {
    y[static_cast<std::size_t>(matrix.entries.rows[k])] +=
        factor * matrix.value(k) * x[static_cast<std::size_t>(matrix.entries.columns[k])];
  }
}

double peak_megabytes() {
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

FileMatrix identity(std::int64_t size) {
  FileMatrix matrix{size, false, {}};
  matrix.entries.rows.resize(static_cast<std::size_t>(size));
  std::iota(matrix.entries.rows.begin(), matrix.entries.rows.end(), 0);
  matrix.entries.columns = matrix.entries.rows;
  matrix.entries.real.assign(matrix.entries.rows.size(), 1);
  return matrix;
}

/// Each eigenvalue once, from the nearest shift. A complex shift of a real pencil also stands for
/// its conjugate.
std::vector<Pair> merged(std::vector<Pair> pairs, bool is_real) {
  for (std::size_t i = 0, count = pairs.size(); is_real && i < count; ++i) {
    if (pairs[i].shift.imag() == 0) continue;
    Pair mirror{std::conj(pairs[i].value), pairs[i].vector, std::conj(pairs[i].shift)};
    for (Complex& entry : mirror.vector) entry = std::conj(entry);
    pairs.push_back(std::move(mirror));
  }
  std::stable_sort(pairs.begin(), pairs.end(), [](const Pair& x, const Pair& y) {
    return std::abs(x.value - x.shift) < std::abs(y.value - y.shift);
  });
  std::vector<Pair> distinct;
  for (Pair& pair : pairs) {
    const auto is_same = [&](const Pair& other) {
      return other.shift != pair.shift &&
             std::abs(other.value - pair.value) <= same_within * std::abs(pair.value);
    };
    if (std::none_of(distinct.begin(), distinct.end(), is_same))
      distinct.push_back(std::move(pair));
  }
  return distinct;
}

std::vector<Pair> wanted(const Question& question, std::vector<Pair> pairs) {
  const auto key = [&](const Pair& pair) {
    return question.target ? std::abs(pair.value - *question.target) : -pair.value.real();
  };
  std::stable_sort(pairs.begin(), pairs.end(),
                   [&](const Pair& x, const Pair& y) { return key(x) < key(y); });
  // Whichever of two tied values a solver keeps, the other solver's list holds it too.
  std::size_t count = std::min(pairs.size(), static_cast<std::size_t>(question.nev));
  while (count < pairs.size() &&
         key(pairs[count]) - key(pairs[count - 1]) <= same_within * std::abs(pairs[count].value)) {
    ++count;
  }
  pairs.resize(count);
  return pairs;
}

void print_judged(const Question& question, Answer answer) {
  // Taken before the files are read again, which is none of the solver's doing.
  const double megabytes = peak_megabytes();
  const FileMatrix a = read_file(question.a_path);
  const FileMatrix b = question.b_path ? read_file(*question.b_path) : identity(a.size);
  answer.pairs = wanted(question, merged(std::move(answer.pairs), !a.is_complex && !b.is_complex));
  const double a_norm = one_norm(a);
  const double b_norm = one_norm(b);

  std::vector<std::string> values;
  for (const auto& [value, vector, shift] : answer.pairs) {
    Vector residual(vector.size());
    add_product(1, a, vector, residual);
    add_product(-value, b, vector, residual);
    const double error =
        two_norm(residual) / ((a_norm + std::abs(value) * b_norm) * two_norm(vector));
    if (!std::isfinite(error)) throw Error("the solver returned a pair that is not finite");
    values.push_back(fmt::format(R"({{"re":{},"im":{},"backward_error":{}}})", value.real(),
                                 value.imag(), error));
  }
  fmt::print(R"({{"seconds":{},"factorizations":{},)"
             R"("solves":{},"megabytes":{},"wanted":{},"eigenvalues":[{}]}}{})",
             answer.seconds, answer.factorizations, answer.solves, megabytes, question.nev,
             fmt::join(values, ","), '\n');
}

}  // namespace

FileMatrix read_file(const std::string& path) {
  auto matrix = io::parse_matrix(std::make_unique<io::FileSource>(path), path);
  return {matrix.header.size, matrix.header.is_complex(), std::move(matrix.entries)};
}

int run_contender(int argc, const char* const* argv, const Solver& solver) {
  try {
    const Question question = parse_question(argc, argv);
    auto answer = solver(question);
    if (!answer) return not_applicable;
    print_judged(question, *std::move(answer));
    return 0;
  } catch (const std::exception& error) {
    std::cerr << argv[0] << ": " << error.what() << '\n';
    return 1;
  }
}

}  // namespace rakes::bench
