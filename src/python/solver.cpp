#include "python/solver.hpp"

#include <rakes/rakes.hpp>

#include "python/call.hpp"

namespace rakes::python {
namespace {

template <class Answer>
py::dict answer(const py::dict& request, const py::dict& given,
                Answer (*ask)(const Pencil&, const Options&)) {
  Call call(request);
  const Pencil pencil = call.pencil(given);
  Answer result;
  call.excursion().run([&] { result = ask(pencil, call.options()); });
  return call.report(result);
}

}  // namespace

py::dict eigs(const py::dict& request, const py::dict& pencil) {
  return answer(request, pencil, rakes::eigs);
}

py::dict stability(const py::dict& request, const py::dict& pencil) {
  return answer(request, pencil, rakes::stability);
}

}  // namespace rakes::python
