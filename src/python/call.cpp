#include "python/call.hpp"

#include <fmt/format.h>

#include <Teuchos_ParameterList.hpp>
#include <algorithm>
#include <limits>

#include "api/option_table.hpp"
#include "cli/summary.hpp"
#include "io/result_json.hpp"
#include "space/assembly.hpp"

namespace rakes::python {
namespace {

using namespace py::literals;
using Complex = std::complex<double>;

void set_option(Options& options, const std::string& name, const std::string& keyword,
                const std::string& text) {
  const auto& table = api::option_table();
  const auto spec = std::find_if(table.begin(), table.end(),
                                 [&](const api::OptionSpec& entry) { return entry.name == name; });
  if (spec == table.end()) throw InputError(fmt::format("there is no option {}", keyword));
  try {
    spec->set(options, text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", keyword, error.what()));
  }
}

void fill(Teuchos::ParameterList& list, const py::dict& given) {
  for (const auto& [key, value] : given) {
    const auto name = key.cast<std::string>();
    if (py::isinstance<py::dict>(value)) {
      fill(list.sublist(name), value.cast<py::dict>());
    } else if (py::isinstance<py::bool_>(value)) {
      list.set(name, value.cast<bool>());
    } else if (py::isinstance<py::int_>(value)) {
      list.set(name, value.cast<int>());
    } else if (py::isinstance<py::float_>(value)) {
      list.set(name, value.cast<double>());
    } else {
      list.set(name, value.cast<std::string>());
    }
  }
}

template <class Index>
Matrix stored_matrix(const Distribution& distribution, const py::handle& matrix, const char* name) {
  const Array offsets(matrix["indptr"]);
  const Array columns(matrix["indices"]);
  const Array values(matrix["data"]);
  const bool is_complex = values.holds<Complex>();
  const CompressedRows<Index> rows{
      offsets.items<Index>(distribution.local_rows() + 1), columns.items<Index>(columns.size()),
      is_complex ? reinterpret_cast<double*>(values.items<Complex>(values.size()))
                 : values.items<double>(values.size()),
      std::min(columns.size(), values.size()), is_complex};
  return distribution.matrix(rows, name);
}

py::dict progress_dict(const Progress& progress) {
  py::list values;
  py::list residuals;
  for (const Estimate& estimate : progress.wanted) {
    values.append(estimate.value);
    residuals.append(estimate.residual);
  }
  return py::dict("values"_a = values, "residuals"_a = residuals, "poles"_a = progress.poles,
                  "solves"_a = progress.counts.solves,
                  "factorizations"_a = progress.counts.factorizations,
                  "basis_size"_a = progress.basis_size, "open_cells"_a = progress.open_cells,
                  "seconds"_a = progress.seconds);
}

/// One after the other. A vector that is missing is NaN.
py::bytearray columns_of(const std::vector<const ComplexVector*>& vectors, std::size_t rows) {
  const std::size_t size = rows * sizeof(Complex);
  py::bytearray bytes(nullptr, size * vectors.size());
  char* next = PyByteArray_AsString(bytes.ptr());
  const double nan = std::numeric_limits<double>::quiet_NaN();
  for (const ComplexVector* vector : vectors) {
    const auto values = vector ? space::local_values(*vector) : std::vector<Complex>(rows, nan);
    next = std::copy_n(reinterpret_cast<const char*>(values.data()), size, next);
  }
  return bytes;
}

}  // namespace

Call::Call(const py::dict& request)
    : session_(request["comm"].cast<std::optional<int>>()), request_(request) {
  session_.comm().together([&] {
    for (const py::handle option : request["options"]) {
      const auto [name, keyword, text] = option.cast<std::array<std::string, 3>>();
      set_option(options_, name, keyword, text);
    }
  });
  if (const py::dict given = request["solver_parameters"]; !given.empty()) {
    const auto list = Teuchos::rcp(new Teuchos::ParameterList);
    fill(*list, given);
    options_.solver_parameters = list;
  }
  connect_observers();
  connect_rules();
  take_vectors();
}

Shared Call::callback(const char* name) const {
  const py::dict callbacks = request_["callbacks"];
  return callbacks.contains(name) ? share(callbacks[name]) : nullptr;
}

Matrix Call::matrix(const Distribution& rows, const py::handle& given, const char* name) {
  if (given.is_none()) return {};
  if (given.contains("indptr")) {
    return Array(given["indptr"]).holds<std::int32_t>()
               ? stored_matrix<std::int32_t>(rows, given, name)
               : stored_matrix<std::int64_t>(rows, given, name);
  }
  const auto part = [&](const char* key) -> Matrix::Operator {
    if (given[key].is_none()) return Teuchos::null;
    return rows.real_operator(block_map(given[key]), given["has_transpose"].cast<bool>());
  };
  return Matrix::matrix_free(part("real"), part("imag"));
}

Pencil Call::pencil(const py::dict& given) {
  const Distribution rows(session_.comm(), given["rows"].cast<std::size_t>());
  const Matrix a = matrix(rows, given["A"], "A");
  const Matrix b = matrix(rows, given["B"], "B");
  is_real_ = !given["is_complex"].cast<bool>();
  rows_ = rows.local_rows();
  return {a, b};
}

Polynomial Call::polynomial(const py::dict& given) {
  const Distribution rows(session_.comm(), given["rows"].cast<std::size_t>());
  std::vector<Matrix> matrices;
  for (const py::handle coefficient : given["coefficients"])
    matrices.push_back(matrix(rows, coefficient, fmt::format("A{}", matrices.size()).c_str()));
  is_real_ = !given["is_complex"].cast<bool>();
  rows_ = rows.local_rows();
  return Polynomial(std::move(matrices));
}

py::dict Call::report(const Result& result, bool was_followed) {
  return report(result, cli::headline(result, options_, was_followed), io::result_json(result, {}),
                false);
}

py::dict Call::report(const StabilityResult& result, bool is_discrete) {
  io::Inputs inputs;
  inputs.is_discrete = is_discrete;
  return report(result, cli::headline(result, is_discrete), io::result_json(result, inputs), true,
                is_discrete);
}

py::dict Call::report(const Result& result, const std::string& headline, const std::string& json,
                      bool is_stability, bool is_discrete) {
  const io::PlotContext context{"Eigenvalues",
                                headline + ' ' + result.coverage.statement,
                                options_.tolerance,
                                options_.target,
                                is_real_ && options_.arithmetic == Arithmetic::automatic,
                                is_stability,
                                is_discrete};
  std::vector<const ComplexVector*> right;
  std::vector<const ComplexVector*> left;
  for (const Eigenpair& pair : result.pairs) {
    right.push_back(&pair.vector);
    left.push_back(pair.left ? &*pair.left : nullptr);
  }
  return py::dict("headline"_a = text_of(headline), "json"_a = text_of(json),
                  "svg"_a = text_of(io::plot_svg(result, std::exchange(history_, {}), context)),
                  "rows"_a = rows_, "right"_a = columns_of(right, rows_),
                  "left"_a = options_.left ? py::object(columns_of(left, rows_)) : py::none());
}

void Call::connect_observers() {
  options_.monitor = [this, monitor = callback("monitor")](const Progress& progress) {
    history_.record(progress);
    if (monitor) excursion_.call_back([&] { (*monitor)(progress_dict(progress)); });
  };
  options_.stop = [this, stop = callback("stop")] {
    bool is_asked = false;
    if (stop) excursion_.call_back([&] { is_asked = py::bool_((*stop)()); });
    return excursion_.must_end() || is_asked;
  };
  if (const Shared notify = callback("notify")) {
    options_.notify = [this, notify](const std::string& sentence) {
      excursion_.call_back([&] { (*notify)(text_of(sentence)); });
    };
  }
}

void Call::connect_rules() {
  options_.shifted_solver = factory(callback("shifted_solver"));
  options_.preconditioner = factory(callback("preconditioner"));
  if (const Shared ordering = callback("ordering")) {
    options_.ordering = [this, ordering](Complex value) {
      double key = 0;
      excursion_.call_back([&] { key = (*ordering)(value).cast<double>(); });
      return key;
    };
  }
  if (const Shared rule = callback("pole_rule")) {
    options_.pole_rule = [this, rule](const Progress& progress) {
      Complex pole;
      excursion_.call_back([&] { pole = (*rule)(progress_dict(progress)).cast<Complex>(); });
      return pole;
    };
  }
}

void Call::take_vectors() {
  const auto vector = [&](const py::handle& given) {
    const Array array(given);
    return Distribution(session_.comm(), array.size()).vector(array.items<Complex>(array.size()));
  };
  for (const py::handle start : request_["start_vectors"]) {
    options_.start_vectors.push_back(vector(start));
  }
  for (const py::handle pair : request_["warm_start"]) {
    const auto [value, array] = pair.cast<std::pair<Complex, py::object>>();
    options_.warm_start.push_back({value, vector(array)});
  }
}

BlockMap Call::block_map(const py::object& function) {
  return
      [this, map = share(function)](std::vector<double>& block, std::size_t columns, bool adjoint) {
        excursion_.call_back([&] {
          const Array image((*map)(bytes_of(block), columns, adjoint));
          std::copy_n(image.items<double>(block.size()), block.size(), block.begin());
        });
      };
}

ShiftedSolverFactory Call::factory(const Shared& make) {
  if (!make) return nullptr;
  return [this, make](Complex pole) {
    std::shared_ptr<ShiftedSolver> solver;
    excursion_.call_back([&] {
      const py::object solve = (*make)(pole);
      if (!solve.is_none()) solver = shifted_solver(block_map(solve));
    });
    return solver;
  };
}

}  // namespace rakes::python
