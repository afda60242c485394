#include "space/relocate.hpp"

#include "space/import.hpp"
#include "space/tpetra.hpp"

namespace rakes::space {

Layout layout_of(const ComplexVector& vector) { return Layout(vector.real->getMap()); }

std::optional<ComplexVector> relocated(const ComplexVector& vector, const Layout& layout) {
  const Layout old = layout_of(vector);
  if (old.size() != layout.size()) return std::nullopt;
  if (!layout.comm().any(!old.map()->locallySameAs(*layout.map()))) return vector;

  std::vector<std::int64_t> ids(static_cast<std::size_t>(old.local_size()));
  for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = old.global_id(static_cast<Index>(i));
  const std::optional<RowImport> import = RowImport::plan(layout, ids);
  if (!import) return std::nullopt;
  Block x(layout, 2);
  x.set_zero();
  import->run(vector.real->getLocalViewHost(Tpetra::Access::ReadOnly).data(), x.column(0));
  if (!layout.comm().any(vector.imag.is_null())) {
    import->run(vector.imag->getLocalViewHost(Tpetra::Access::ReadOnly).data(), x.column(1));
  }
  return x.share();
}

ComplexVector vector_from(const Comm& comm, const std::vector<std::complex<double>>& entries) {
  Block x(Layout::contiguous(comm, static_cast<Index>(entries.size())), 2);
  double* real = x.column(0);
  double* imag = x.column(1);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    real[i] = entries[i].real();
    imag[i] = entries[i].imag();
  }
  return x.share();
}

}  // namespace rakes::space
