#pragma once

/// \file
/// The frontal LU as an Amesos2 solver. See docs/trilinos.md.

#include <Amesos2_Solver_decl.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>
#include <Tpetra_MultiVector_fwd.hpp>

namespace rakes {

/// Amesos2's interface, for real matrices and vectors.
using Amesos2Solver = Amesos2::Solver<Tpetra::CrsMatrix<>, Tpetra::MultiVector<>>;

/// Stands in for Amesos2::create(). A is square and fill-complete, with one map for its domain, its
/// range and the vectors. Rank 0 factorises and solves. Collective, and throws InputError on every
/// rank if A is not so.
///
/// The sublist "Frontal" of the parameters takes "Threads", an int, and "Pivot Threshold", a
/// double. numericFactorization() throws rakes::Error, on every rank, for a singular matrix.
Teuchos::RCP<Amesos2Solver> create_frontal_solver(
    const Teuchos::RCP<const Tpetra::CrsMatrix<>>& a,
    const Teuchos::RCP<Tpetra::MultiVector<>>& x = Teuchos::null,
    const Teuchos::RCP<const Tpetra::MultiVector<>>& b = Teuchos::null);

}  // namespace rakes
