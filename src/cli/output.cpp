#include "cli/output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <rakes/error.hpp>

#include "io/atomic_file.hpp"
#include "io/fields.hpp"

namespace rakes::cli {

void write_text(const space::Comm& comm, const std::string& path, std::string_view text) {
  comm.together([&] {
    if (comm.rank() == 0) io::write_file(path, text);
  });
}

void check_outputs(const space::Comm& comm, const std::vector<std::string>& outputs,
                   const std::vector<std::string>& inputs) {
  comm.together([&] {
    if (comm.rank() != 0) return;
    for (auto output = outputs.begin(); output != outputs.end(); ++output) {
      for (const auto& input : inputs) {
        if (io::same_file(*output, input)) {
          throw InputError(fmt::format("{}: this would overwrite the input {}", *output, input));
        }
      }
      for (auto earlier = outputs.begin(); earlier != output; ++earlier) {
        if (io::same_file(*output, *earlier)) {
          throw InputError(fmt::format("{}: two outputs cannot go to the same file", *output));
        }
      }
      io::check_writable(*output);
    }
  });
}

bool prints_summary(const space::Comm& comm, const Arguments& arguments,
                    const std::vector<std::string>& outputs) {
  bool prints = !arguments.has("--quiet") &&
                std::none_of(outputs.begin(), outputs.end(), io::is_standard_output);
  // A path may mean another file on another rank, and only rank 0 writes.
  comm.broadcast(&prints, 1);
  return prints;
}

void check_plot_name(const std::string& path) {
  const std::string name = io::lower_case(path);
  const std::string ending = name.substr(std::min(name.rfind('.'), name.size()));
  for (const char* other : {".png", ".pdf", ".eps", ".jpg", ".jpeg"}) {
    if (ending == other) {
      throw InputError(
          fmt::format("--plot writes SVG, not {}; name an .svg file and convert it, "
                      "for instance with rsvg-convert",
                      ending));
    }
  }
}

void attempt_all(std::initializer_list<std::function<void()>> steps) {
  std::exception_ptr first_failure;
  for (const auto& step : steps) {
    try {
      step();
    } catch (const Error&) {
      if (!first_failure) first_failure = std::current_exception();
    }
  }
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace rakes::cli
