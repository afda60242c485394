// Reads vectors onto all ranks.
#pragma once

#include <complex>
#include <cstdint>
#include <string>
#include <vector>

#include "space/comm.hpp"

namespace rakes::io {

/// Collective. Reads an array, real or complex, as write_eigenvectors() writes it. Gives each
/// column's entries in this rank's rows, which are those of space::first_row(). A bad file, or one
/// that has not `order` rows, throws the same InputError on every rank.
std::vector<std::vector<std::complex<double>>> read_vectors(const space::Comm& comm,
                                                            const std::string& path,
                                                            std::int64_t order);

}  // namespace rakes::io
