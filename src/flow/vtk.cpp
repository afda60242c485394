#include "flow/vtk.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <rakes/error.hpp>

#include "flow/element.hpp"
#include "flow/patch.hpp"
#include "io/ordered_file.hpp"
#include "space/assembly.hpp"

namespace rakes::flow {
namespace {

constexpr int biquadratic_quad = 28;
/// VTK's order of its nodes: the corners anticlockwise, the midpoints likewise, and the centre.
constexpr std::array<std::size_t, element_nodes> vtk_order{0, 6, 8, 2, 3, 7, 5, 1, 4};

/// Each rank writes the nodes whose first unknown it owns, and the elements named after those.
class VtkFile {
 public:
  VtkFile(const space::Comm& comm, const Mesh& mesh, const std::string& path)
      : comm_(comm), mesh_(mesh), file_(comm, path) {
    comm.together([&] {
      const Range rows = own_rows(comm, mesh);
      for (const Node node : mesh.nodes(rows)) {
        if (!rows.holds(mesh.index(node, 0))) continue;
        nodes_.push_back(node);
        if (node.is_corner() && mesh.has_element(node)) elements_.push_back(node);
      }
    });
  }

  void write_grid() {
    const std::int64_t points = comm_.sum(static_cast<std::int64_t>(nodes_.size()));
    const std::int64_t cells = comm_.sum(static_cast<std::int64_t>(elements_.size()));
    file_.append("# vtk DataFile Version 3.0\nrakes mode\nASCII\nDATASET UNSTRUCTURED_GRID\n");
    section(fmt::format("POINTS {} double\n", points), nodes_, [&](Node node, fmt::appender out) {
      fmt::format_to(out, "{} 0\n", fmt::join(mesh_.position(node), " "));
    });
    section(fmt::format("CELLS {} {}\n", cells, cells * std::int64_t{element_nodes + 1}), elements_,
            [&](Node element, fmt::appender out) {
              std::array<std::int64_t, element_nodes> numbers{};
              std::transform(vtk_order.begin(), vtk_order.end(), numbers.begin(),
                             [&](std::size_t k) { return mesh_.number(node_of(element, k)); });
              fmt::format_to(out, "{} {}\n", element_nodes, fmt::join(numbers, " "));
            });
    section(fmt::format("CELL_TYPES {}\n", cells), elements_,
            [&](Node, fmt::appender out) { fmt::format_to(out, "{}\n", biquadratic_quad); });
    file_.append(fmt::format("POINT_DATA {}\n", points));
  }

  void write_fields(const char* suffix, const State& state) {
    const Patch patch(comm_, mesh_, state, own_columns(comm_, mesh_));
    section(fmt::format("VECTORS velocity_{} double\n", suffix), nodes_,
            [&](Node node, fmt::appender out) {
              fmt::format_to(out, "{} {} 0\n", patch.at(node, 0), patch.at(node, 1));
            });
    section(fmt::format("SCALARS pressure_{} double\nLOOKUP_TABLE default\n", suffix), nodes_,
            [&](Node node, fmt::appender out) {
              const Node element = mesh_.element_at(node);
              fmt::format_to(out, "{}\n", patch.interpolate(element, pressure, node.i, node.j));
            });
  }

  void commit() { file_.commit(); }

 private:
  template <class Line>
  void section(const std::string& heading, const std::vector<Node>& items, const Line& line) {
    file_.append(heading);
    file_.append(items.size(), [&](std::size_t k, fmt::memory_buffer& text) {
      line(items[k], fmt::appender(text));
    });
  }

  const space::Comm& comm_;
  const Mesh& mesh_;
  io::OrderedFile file_;
  std::vector<Node> nodes_;
  std::vector<Node> elements_;
};

}  // namespace

void write_vtk(const space::Comm& comm, Problem problem, int refine, const ComplexVector& mode,
               const std::string& path) {
  const Mesh mesh(problem, refine);
  const auto values = space::values_by_index(comm, mode);
  const std::int64_t size = comm.sum(static_cast<std::int64_t>(values.size()));
  if (size != mesh.size()) {
    throw InputError(
        fmt::format("the mode has {} entries, but the mesh has {} unknowns", size, mesh.size()));
  }
  State real;
  State imag;
  comm.together([&] {
    for (const auto value : values) {
      real.push_back(value.real());
      imag.push_back(value.imag());
    }
  });
  VtkFile file(comm, mesh, path);
  file.write_grid();
  file.write_fields("real", real);
  file.write_fields("imag", imag);
  file.commit();
}

}  // namespace rakes::flow
