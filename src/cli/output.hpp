// What the commands share in printing and in choosing where to write. Everything is collective.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "space/comm.hpp"

namespace rakes::cli {

/// Rank 0 writes the text; "-" is standard output. A failure throws Error.
void write_text(const space::Comm& comm, const std::string& path, std::string_view text);

inline void print(const space::Comm& comm, std::string_view text) { write_text(comm, "-", text); }

/// Throws InputError if an output cannot be written, or is an input or another output.
void check_outputs(const space::Comm& comm, const std::vector<std::string>& outputs,
                   const std::vector<std::string>& inputs);

}  // namespace rakes::cli
