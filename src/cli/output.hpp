// What the commands share in printing and in choosing where to write. Everything is collective.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/command.hpp"

namespace rakes::cli {

/// Rank 0 writes the text; "-" is standard output. A failure throws Error.
void write_text(const space::Comm& comm, const std::string& path, std::string_view text);

inline void print(const space::Comm& comm, std::string_view text) { write_text(comm, "-", text); }

/// Throws InputError if an output cannot be written, or is an input or another output.
void check_outputs(const space::Comm& comm, const std::vector<std::string>& outputs,
                   const std::vector<std::string>& inputs);

/// Unless the user wants quiet, or one of the outputs takes standard output.
bool prints_summary(const space::Comm& comm, const Arguments& arguments,
                    const std::vector<std::string>& outputs);

/// Other tools choose a picture's format by its name, so a user may expect that here too.
void check_plot_name(const std::string& path);

/// Tries every step, so that one full disk does not cost all the results.
void attempt_all(std::initializer_list<std::function<void()>> steps);

}  // namespace rakes::cli
