#include "cli/storage_options.hpp"

#include <fmt/format.h>

#include <rakes/error.hpp>

#include "cli/parsed.hpp"
#include "io/fields.hpp"

namespace rakes::cli {

Parameter storage_parameter(const std::string& matrix) {
  const bool is_alone = matrix == "MATRIX";
  const std::string stem = io::lower_case(matrix.substr(matrix.find_first_not_of('-')));
  return {is_alone ? "--storage" : fmt::format("--{}-storage", stem), "KIND",
          fmt::format("symmetric, hermitian or skew-symmetric if {} holds one triangle; general "
                      "to take it as it is (default: what the file says)",
                      is_alone ? "the file" : "the file of " + matrix)};
}

io::Storage storage_of(const Arguments& arguments, const std::string& matrix) {
  const std::string option = storage_parameter(matrix).name;
  if (!arguments.has(option)) return {std::nullopt, option};
  const auto parse = [&](const std::string& word) {
    if (!arguments.has(matrix)) throw InputError(fmt::format("no file is given for {}", matrix));
    return io::parse_symmetry(io::lower_case(word));
  };
  return {parsed(arguments, option, parse), option};
}

io::PencilStorage pencil_storage(const Arguments& arguments) {
  return {storage_of(arguments, "A"), storage_of(arguments, "B")};
}

}  // namespace rakes::cli
