// The sparse solver's entry points. rakes/_core.pyi describes their arguments.
#pragma once

#include "python/interpreter.hpp"

namespace rakes::python {

py::dict eigs(const py::dict& request, const py::dict& pencil);
py::dict stability(const py::dict& request, const py::dict& pencil);
py::dict discrete_stability(const py::dict& request, const py::dict& pencil);
py::dict sweep(const py::dict& request, const std::vector<double>& parameters, bool follow);

}  // namespace rakes::python
