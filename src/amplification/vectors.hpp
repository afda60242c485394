// In this folder a block always holds complex vectors. What computes with them is collective.
#pragma once

#include <rakes/pencil.hpp>

#include "amplification/small.hpp"
#include "space/block.hpp"
#include "space/operators.hpp"

namespace rakes::amplification {

using space::Block;
using space::Form;

inline bool is_empty(const Matrix& matrix) { return space::parts_of(matrix).empty(); }
inline bool is_real(const Matrix& matrix) { return space::parts_of(matrix).size() < 2; }

inline Index count_of(const Block& x) { return x.columns() / 2; }
inline Block copy_of(const Block& x) { return x.copy(x.columns()); }
/// For a square matrix.
inline Block mapped(const Matrix& matrix, const Block& x, Form form = Form::plain) {
  return space::multiply(matrix, x, form, count_of(x));
}

/// x^H y
Small inner(const Block& x, const Block& y);
/// The 2-norm of each vector.
Eigen::VectorXd norms_of(const Block& x);
/// x c, for as many leading vectors as c has rows.
Block times(const Block& x, const Small& c);
/// Each vector times its factor.
Block scaled(const Block& x, const Eigen::VectorXd& factors);
/// Each vector that is not zero, with unit 2-norm.
Block normalised(const Block& x);
/// The vectors of x, and then those of y.
Block joined(const Block& x, const Block& y);

}  // namespace rakes::amplification
