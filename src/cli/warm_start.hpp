// --warm-start and --follow.
#pragma once

#include <rakes/options.hpp>
#include <rakes/pencil.hpp>
#include <vector>

#include "cli/command.hpp"

namespace rakes::cli {

std::vector<Parameter> warm_start_parameters();

/// Collective. Throws InputError for what is wrong whatever the pencil.
void check_warm_start(const space::Comm& comm, const Arguments& arguments, const Options& options);

/// Collective. Puts the file's vectors into the options, if one is given. Unless --follow says so,
/// they never stand in for the search.
void add_warm_start(const space::Comm& comm, const Arguments& arguments, const Pencil& pencil,
                    Options& options);

/// Collective. The columns of a file, on even blocks of rows.
std::vector<ComplexVector> vectors_in(const space::Comm& comm, const std::string& path,
                                      std::int64_t order);

}  // namespace rakes::cli
