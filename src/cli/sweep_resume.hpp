// Which points of an earlier sweep still hold.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "io/sweep_json.hpp"
#include "io/sweep_list.hpp"

namespace rakes::cli {

/// The flags on which an answer depends, with their values.
std::map<std::string, std::string> deciding_options(const Arguments& arguments);

/// Whether it converged, with a certificate if one was asked for.
bool is_complete(const SweepPoint& point);

/// Collective. The complete points in the JSON file, if that exists, whose matrix files have not
/// changed since; `sources`, which has an entry for each of the list, gets theirs. Throws
/// InputError if the file is not that of a sweep with the same options.
std::vector<SweepPoint> finished_points(const space::Comm& comm, const std::string& path,
                                        const std::vector<io::ListedPencil>& list,
                                        io::SweepSources& sources);

}  // namespace rakes::cli
