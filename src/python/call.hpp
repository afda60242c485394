// What every entry point of the sparse solver shares. rakes/_core.pyi describes the dictionaries.
#pragma once

#include <optional>
#include <rakes/options.hpp>
#include <rakes/polynomial.hpp>

#include "io/plot.hpp"
#include "python/distribution.hpp"
#include "python/interpreter.hpp"
#include "python/runtime.hpp"

#pragma GCC visibility push(hidden)
namespace rakes::python {

/// A request in the library's terms. It must outlive what it makes. Its members need the GIL.
class Call {
 public:
  /// Collective.
  explicit Call(const py::dict& request);

  const Options& options() const { return options_; }
  space::Comm comm() const { return session_.comm(); }
  Excursion& excursion() { return excursion_; }
  /// Null if the request has none of this name.
  Shared callback(const char* name) const;

  /// Collective. No matrix for None.
  Matrix matrix(const Distribution& rows, const py::handle& given, const char* name);
  /// Collective.
  Pencil pencil(const py::dict& given);
  Polynomial polynomial(const py::dict& given);

  /// For the latest pencil. Each also forgets the history that its picture shows.
  py::dict report(const Result& result, bool was_followed = false);
  py::dict report(const StabilityResult& result, bool is_discrete = false);

 private:
  void connect_observers();
  void connect_rules();
  void take_vectors();
  BlockMap block_map(const py::object& function);
  ShiftedSolverFactory factory(const Shared& make);
  py::dict report(const Result& result, const std::string& headline, const std::string& json,
                  bool is_stability, bool is_discrete = false);

  Session session_;
  py::dict request_;
  Excursion excursion_;
  Options options_;
  io::History history_;
  bool is_real_ = true;   ///< of the latest pencil
  std::size_t rows_ = 0;  ///< its rows on this rank
};

}  // namespace rakes::python
#pragma GCC visibility pop
