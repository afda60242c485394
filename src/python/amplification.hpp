// The entry points for gains, growth and pseudospectra. rakes/_core.pyi describes their arguments.
#pragma once

#include "python/interpreter.hpp"

namespace rakes::python {

py::dict resolvent(const py::dict& request, const py::dict& pencil, const py::dict& question);
py::dict growth(const py::dict& request, const py::dict& pencil, const py::dict& question);
py::dict pseudospectrum(const py::dict& request, const py::dict& pencil, const py::dict& question);

}  // namespace rakes::python
