// The program gauntlet. See docs/contributing.md.

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <rakes/error.hpp>
#include <utility>

#include "gauntlet/ask.hpp"
#include "gauntlet/case_files.hpp"
#include "gauntlet/families.hpp"
#include "gauntlet/tally.hpp"

namespace rakes::gauntlet {
namespace {

constexpr const char* usage = R"(Usage: gauntlet FIRST [LAST] [OPTION...]
Asks rakes about the pencil of each seed from FIRST to LAST, and judges the answer.
Odd seeds run with --dense never. The seeds from 1000000000 on are maps,
and those from 2000000000 on polynomials.

  --family NAME   only the seeds of this family; may be repeated
  --limit SECONDS kill a run after this long (default 120)
  --write DIR     save each case there before it runs, with its command line

Families: {}
Exit code: 0, or 1 after a false claim, an understated error, a crash or a killed run,
or 2 if the gauntlet could not run.
)";

struct Plan {
  std::vector<std::uint64_t> seeds;
  double seconds = 120;
  std::string folder;
};

std::uint64_t number_in(const std::string& word) {
  std::uint64_t number = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, number);
  if (error != std::errc() || stop != end) {
    throw std::invalid_argument("'" + word + "' is neither an option nor a whole number");
  }
  return number;
}

bool contains(const std::vector<std::string>& words, const std::string& word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

Plan plan_of(const std::vector<std::string>& words) {
  constexpr std::uint64_t most_seeds = 10'000'000;
  Plan plan;
  std::vector<std::uint64_t> ends;
  std::vector<std::string> families;
  for (Index i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    const auto value = [&] {
      if (++i == words.size()) throw std::invalid_argument(word + " needs a value");
      return words[i];
    };
    if (word == "--family") {
      families.push_back(value());
      if (!contains(family_names(), families.back())) {
        throw std::invalid_argument("there is no family '" + families.back() + "'");
      }
    } else if (word == "--limit") {
      plan.seconds = static_cast<double>(number_in(value()));
      if (plan.seconds == 0) throw std::invalid_argument("--limit must be positive");
    } else if (word == "--write") {
      plan.folder = value();
    } else {
      ends.push_back(number_in(word));
    }
  }
  if (ends.empty() || ends.size() > 2 || ends.back() < ends.front() ||
      ends.back() - ends.front() >= most_seeds) {
    throw std::invalid_argument("give one seed, or the first and the last of at most ten million");
  }
  for (std::uint64_t k = 0; k <= ends.back() - ends.front(); ++k) {
    const std::uint64_t seed = ends.front() + k;
    if (families.empty() || contains(families, family_of(seed))) plan.seeds.push_back(seed);
  }
  if (plan.seeds.empty()) throw std::invalid_argument("none of these seeds is of such a family");
  return plan;
}

Record record_of(const Judgement& judgement, const Question& question, const Answer& answer) {
  constexpr std::array verdicts{"stable", "unstable", "marginal", "inconclusive"};
  Record record;
  record.is_certified = judgement.is_certified;
  record.has_false_claim = !judgement.faults.empty();
  record.understates_error = !judgement.understated_error.empty();
  record.error_ratios = judgement.error_ratios;
  record.words = fmt::format("{} values, {} solves", answer.pairs.size(), answer.counts.solves);
  if (answer.coverage.method == CoverageMethod::dense) record.words += ", dense";
  if (question.is_matrix_free) record.words += ", matrix-free";
  if (question.is_stability) {
    record.words += fmt::format(", {}", verdicts.at(static_cast<Index>(answer.verdict)));
  }
  if (answer.status != Status::converged) record.words += ", not converged";
  std::vector<std::string> findings = judgement.faults;
  findings.insert(findings.end(), {judgement.understated_error, judgement.remark});
  if (!judgement.is_certified) findings.push_back(answer.coverage.statement);
  for (const std::string& finding : findings) {
    if (!finding.empty()) record.words += " | " + finding;
  }
  return record;
}

Record run(const Specimen& specimen, const Question& question) {
  Record record;
  try {
    const Answer answer = ask(specimen, question);
    return record_of(judge(specimen, question, answer), question, answer);
  } catch (const InputError& error) {
    record.has_false_claim = !question.may_be_refused;
    record.words = fmt::format("refused: {}", error.what());
  } catch (const std::exception& error) {
    record.ending = Ending::crashed;
    record.words = fmt::format("threw: {}", error.what());
  }
  return record;
}

const char* outcome_of(const Record& record) {
  if (record.ending != Ending::finished)
    return record.ending == Ending::killed ? "KILLED" : "CRASH";
  if (record.has_false_claim) return "FALSE";
  if (record.understates_error) return "ERROR";
  return record.is_certified ? "certified" : "open";
}

struct Case {
  explicit Case(std::uint64_t seed)
      : specimen(generate(family_of(seed), seed)), question(question_for(specimen, seed)) {}

  Specimen specimen;
  Question question;
};

/// Threads only slow pencils this small, and would make the rounding differ between machines.
void use_one_blas_thread() {
  if (void* symbol = ::dlsym(RTLD_DEFAULT, "openblas_set_num_threads")) {
    reinterpret_cast<void (*)(int)>(symbol)(1);
  }
}

bool run_all(const Plan& plan) {
  if (!plan.folder.empty()) {
    std::filesystem::create_directories(plan.folder);
    for (const std::uint64_t seed : plan.seeds) {
      const Case saved(seed);
      write_case(fmt::format("{}/{}", plan.folder, seed), saved.specimen, saved.question);
    }
  }
  using Clock = std::chrono::steady_clock;
  Tally tally;
  Clock::time_point last = Clock::now();
  Jobs jobs;
  jobs.count = plan.seeds.size();
  jobs.seconds = plan.seconds;
  jobs.surround = with_runtime;
  jobs.work = [&](Index job) {
    const Case current(plan.seeds[job]);
    return encoded(run(current.specimen, current.question));
  };
  jobs.report = [&](Index job, Ending ending, const std::string& line) {
    const Clock::time_point now = Clock::now();
    const std::chrono::duration<double> took = now - std::exchange(last, now);
    const Record record =
        ending == Ending::finished ? decoded(line) : Record{ending, false, false, false, {}, line};
    const std::uint64_t seed = plan.seeds[job];
    const Case done(seed);
    tally.add(record, done.question.options.dense != Dense::never);
    fmt::print("{:<6} {:<9} {:<9} n={:<4} {:6.2f} s  {} | {}\n", seed, family_of(seed),
               outcome_of(record), done.specimen.size, took.count(), done.question.command(),
               record.words);
    std::fflush(stdout);
  };
  use_one_blas_thread();
  supervise(jobs);
  fmt::print("\n{}", tally.summary());
  return tally.is_clean();
}

int run_program(const std::vector<std::string>& words) {
  if (contains(words, "--help")) {
    fmt::print(usage, fmt::join(family_names(), " "));
    return 0;
  }
  return run_all(plan_of(words)) ? 0 : 1;
}

}  // namespace
}  // namespace rakes::gauntlet

int main(int argc, char** argv) {
  try {
    return rakes::gauntlet::run_program({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "gauntlet: %s. See gauntlet --help.\n", error.what());
    return 2;
  }
}
