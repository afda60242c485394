#include "amplification/transfer.hpp"

#include <fmt/format.h>

#include "space/rectangular.hpp"
#include "space/tpetra.hpp"

namespace rakes::amplification {
namespace {

using space::Layout;

/// The layouts of the columns and of the rows of a matrix that is not empty.
struct Shape {
  Layout domain;
  Layout range;
};

bool is_same(const Layout& x, const Layout& y) { return x.map()->isSameAs(*y.map()); }

Block mapped_onto(const Layout& range, const Matrix& matrix, const Block& x,
                  Form form = Form::plain) {
  return space::multiply_onto(range, matrix, x, form, count_of(x));
}

std::optional<Shape> shape_of(const Matrix& matrix, const char* name) {
  std::optional<Shape> shape;
  for (const space::RealPart& part : space::parts_of(matrix)) {
    const auto* assembled = dynamic_cast<const space::CrsMatrix*>(part.op.get());
    if (assembled != nullptr && !assembled->isFillComplete())
      throw InputError(fmt::format("{} is not fill-complete: call fillComplete() first", name));
    if (!shape && part.factor != 1.0)
      throw InputError(fmt::format("{} has an imaginary part but a null real part", name));
    const Shape own{Layout(part.op->getDomainMap()), Layout(part.op->getRangeMap())};
    if (shape && !(is_same(own.domain, shape->domain) && is_same(own.range, shape->range)))
      throw InputError(fmt::format("the two parts of {} must have the same maps", name));
    shape = own;
  }
  return shape;
}

/// The layout at the other end of a map that starts (C) or ends (P) at the state.
Layout far_end(const Matrix& matrix, const Layout& state, bool is_input) {
  const char* name = is_input ? "the input map P" : "the output map C";
  const std::optional<Shape> shape = shape_of(matrix, name);
  if (!shape) return state;
  const Layout& near = is_input ? shape->range : shape->domain;
  const Layout& far = is_input ? shape->domain : shape->range;
  if (near.size() != state.size() || far.size() == 0) {
    throw InputError(
        fmt::format("sizes differ: A is {0} x {0}, so {1} needs {0} {2}, but it is "
                    "{3} x {4}",
                    state.size(), name, is_input ? "rows" : "columns", shape->range.size(),
                    shape->domain.size()));
  }
  if (!is_same(near, state) || (far.size() == state.size() && !is_same(far, state)))
    throw InputError(fmt::format("{} must be on the domain map of A", name));
  if (!std::isfinite(
          mapped_onto(shape->range, matrix, Block::gaussian(shape->domain, 2, 1, 0)).norm()))
    throw InputError(fmt::format("{} holds NaN or Inf", name));
  return far;
}

}  // namespace

Norm norm_on(const Layout& layout, const Matrix& weight, const Pencil& pencil, const char* name) {
  const std::optional<Shape> shape = shape_of(weight, name);
  if (shape && (shape->range.size() != layout.size() || shape->domain.size() != layout.size())) {
    throw InputError(fmt::format("sizes differ: {0} must be {1} x {1}, but it is {2} x {3}", name,
                                 layout.size(), shape->range.size(), shape->domain.size()));
  }
  if (shape && !(is_same(shape->range, layout) && is_same(shape->domain, layout)))
    throw InputError(fmt::format("{} must be on the map of the vectors that it weighs", name));
  return {layout, weight, pencil.b(), name};
}

Transfer::Transfer(const Pencil& pencil, System& system, const ResolventOptions& options)
    : system_(system),
      state_(space::layout_of(pencil)),
      input_(is_empty(options.input) ? pencil.b() : options.input),
      output_(options.output),
      input_norm_(norm_on(far_end(options.input, state_, true), options.input_weight, pencil,
                          "the input weight")),
      output_norm_(norm_on(far_end(output_, state_, false), options.weight, pencil, "the weight")),
      needs_no_unweighing_(is_empty(options.input) && input_norm_.kind() == Weight::mass) {}

bool Transfer::has_symmetry() const {
  return system_.pencil().is_real() && is_real(input_) && is_real(output_) &&
         is_real(input_norm_.matrix()) && is_real(output_norm_.matrix());
}

Block Transfer::load(const Block& forcing) const {
  return system_.rows_in(mapped_onto(state_, input_, forcing));
}

Block Transfer::output(const Block& state) const {
  Block x = system_.columns_out(state);
  return is_empty(output_) ? std::move(x) : mapped_onto(output_norm_.layout(), output_, x);
}

Block Transfer::adjoint_load(const Block& weighed) const {
  if (is_empty(output_)) return system_.columns_in(weighed);
  return system_.columns_in(mapped_onto(state_, output_, weighed, Form::adjoint));
}

Block Transfer::forcing(const Block& adjoint_state) const {
  Block w = system_.rows_out(adjoint_state);
  if (!needs_no_unweighing_)
    return input_norm_.unweigh(mapped_onto(input_norm_.layout(), input_, w, Form::adjoint));
  input_norm_.clear_unseen(w);
  return w;
}

Triplets Transfer::triplets_at(Complex z, Index count, double tolerance,
                               const std::function<bool()>& should_stop) const {
  const Map map{
      input_norm_,
      output_norm_,
      [&](const Block& f) { return output(system_.solve(z, load(f), Form::plain)); },
      [&](const Block& y) { return forcing(system_.solve(z, adjoint_load(y), Form::adjoint)); },
      [](Block gradient, const Block& multiple) {
        gradient.add(-1, multiple);
        return gradient;
      },
      should_stop};
  return leading_triplets(map, forcing(system_.random(count + 1, false)), count, tolerance);
}

}  // namespace rakes::amplification
