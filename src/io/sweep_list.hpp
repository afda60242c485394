// The file that names the pencils of a sweep; see docs/analyses.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "space/comm.hpp"

namespace rakes::io {

struct ListedPencil {
  double parameter = 0;
  /// The parameter as it is written.
  std::string word;
  /// Paths from the working folder.
  std::string a;
  std::optional<std::string> b;
  /// The sizes and times of the files, which change with them. Empty if one is missing.
  std::string stamp;
  /// If so, a message that says which.
  std::string fault;
};

/// Collective. The parameters rise or fall throughout: a list in any other order is sorted. A bad
/// list throws the same InputError on every rank.
std::vector<ListedPencil> read_sweep_list(const space::Comm& comm, const std::string& path);

/// Collective. Every rank gets rank 0's text.
void share_text(const space::Comm& comm, std::string& text);

}  // namespace rakes::io
