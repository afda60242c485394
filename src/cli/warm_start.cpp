#include "cli/warm_start.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <rakes/error.hpp>
#include <utility>

#include "api/warm_start.hpp"
#include "cli/output.hpp"
#include "io/byte_source.hpp"
#include "io/vector_file.hpp"
#include "space/operators.hpp"
#include "space/relocate.hpp"

namespace rakes::cli {
namespace {

/// None that the search draws from.
constexpr std::uint64_t noise_stream = 0x7761726d;

}  // namespace

std::vector<Parameter> warm_start_parameters() {
  return {
      {"--warm-start", "FILE",
       "Start from these eigenvectors, of this pencil or a nearby one, as --vectors writes them"},
      {"--follow", "",
       "With --warm-start and --no-certify: converge those modes, and look for no others"}};
}

void check_warm_start(const space::Comm& comm, const Arguments& arguments, const Options& options) {
  const auto path = arguments.find("--warm-start");
  if (arguments.has("--follow") && (!path || !api::only_follows(options))) {
    throw InputError("--follow needs --warm-start and --no-certify");
  }
  if (!path) return;
  // --vectors may replace the file, as a loop over pencils would have it.
  check_outputs(comm, arguments.given({"--json", "--plot", "--left-vectors", "--checkpoint"}),
                {*path});
  comm.together([&] {
    std::error_code ignored;
    if (comm.rank() == 0 && !std::filesystem::exists(io::VariablePath(*path).file, ignored)) {
      throw InputError(fmt::format("--warm-start: there is no file {}", *path));
    }
  });
}

std::vector<ComplexVector> vectors_in(const space::Comm& comm, const std::string& path,
                                      std::int64_t order) {
  std::vector<ComplexVector> vectors;
  for (auto& column : io::read_vectors(comm, path, order)) {
    vectors.push_back(space::vector_from(comm, std::exchange(column, {})));
  }
  return vectors;
}

void add_warm_start(const space::Comm& comm, const Arguments& arguments, const Pencil& pencil,
                    Options& options) {
  const auto path = arguments.find("--warm-start");
  if (!path) return;
  const space::Layout layout = space::layout_of(pencil);
  const std::vector<ComplexVector> vectors = vectors_in(comm, *path, layout.size());
  std::vector<Eigenpair> pairs;
  try {
    pairs = api::with_values(vectors, pencil, options);
    if (pairs.empty())
      throw InputError("it holds no vector that could belong to a finite eigenvalue");
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", *path, error.what()));
  }
  if (!api::warm_start_pays(options)) {
    if (options.notify)
      options.notify(
          "The warm start is not used: a disc or a rectangle is certified sooner from a cold one.");
    return;
  }
  if (!api::only_follows(options) || arguments.has("--follow")) {
    options.warm_start = std::move(pairs);
    return;
  }
  // With a random part, the start holds every mode, as a cold one does.
  for (const Eigenpair& pair : pairs) options.start_vectors.push_back(pair.vector);
  options.start_vectors.push_back(
      space::Block::gaussian(layout, 2, options.seed, noise_stream).share());
}

}  // namespace rakes::cli
