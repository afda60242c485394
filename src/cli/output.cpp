#include "cli/output.hpp"

#include <fmt/core.h>

#include <rakes/error.hpp>

#include "io/atomic_file.hpp"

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

}  // namespace rakes::cli
