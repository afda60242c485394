#pragma once

// The reduction to Hessenberg-triangular form, in which every pole is infinite.

#include "dense/frame.hpp"

namespace rakes::dense {

// Makes A Hessenberg and keeps B triangular. Outside `range` A is triangular already. The first
// column of Q in the range stays as it is. The monitor is called before each panel.
template <class T>
void reduce_to_hessenberg_triangular(const Pair<T>& pair, Range range,
                                     const std::function<void()>& monitor = nullptr);

}  // namespace rakes::dense
