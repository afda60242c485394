// What the caller of a search knows of its pencil beyond the entries.
#pragma once

namespace rakes::shifted {

class KeptOrdering;

struct Hints {
  /// Not null if the pencil is one of several. It must outlive the solvers.
  KeptOrdering* ordering = nullptr;
  /// Whether the pencil linearises a polynomial, so that a direct solver should condense it.
  bool is_companion = false;
  /// Whether the caller reads a verdict from the values, so that those near the axis need care.
  bool gives_verdict = false;
};

}  // namespace rakes::shifted
