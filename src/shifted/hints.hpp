// What the caller of a search knows of its pencil beyond the entries.
#pragma once

namespace rakes::shifted {

class KeptOrdering;

struct Hints {
  /// Not null if the pencil is one of several. It must outlive the solvers.
  KeptOrdering* ordering = nullptr;
  /// Whether the pencil linearises a polynomial, so that a direct solver should condense it.
  bool is_companion = false;
};

}  // namespace rakes::shifted
