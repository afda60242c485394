import numpy as np
import pytest
import scipy.sparse as sparse
from scipy.sparse.linalg import LinearOperator

import rakes
from pencils import brusselator

A = brusselator(5)


def spoilt(array, index, value, kind=sparse.csr_matrix):
    matrix = kind(A, copy=True)
    getattr(matrix, array)[index] = value
    return matrix


@pytest.mark.parametrize("matrix, message", [
    (np.ones((3, 4)), "must be square"), (np.ones(3), "must be a matrix"),
    (np.ones((2, 2, 2)), "must be a matrix"), (np.ones((0, 0)), "no rows"),
    (None, "must hold numbers"), ("A.mtx", "must hold numbers"), ([[1, 2], [3]], "not an array"),
    (np.array([["1"]]), "must hold numbers"), (np.ma.masked_equal(np.eye(2), 0), "masked"),
    (spoilt("data", 3, np.nan), "NaN"), (spoilt("data", 3, np.inf), "Inf"),
    (spoilt("indices", 3, 10), "column index 10"), (spoilt("indices", 3, -1), "column index -1"),
    (spoilt("indptr", 2, 10**6), "indptr"), (spoilt("indptr", -1, 10**6), "indptr"),
    (spoilt("indices", 3, 10**6, sparse.csc_matrix), "must be <"),
    (LinearOperator((3, 4), lambda x: x[:3], dtype=float), "must be square"),
    (LinearOperator((3, 3), lambda x: x * np.nan, dtype=float), "NaN"),
    (LinearOperator((3, 3), lambda x: x * 1j, dtype=float), "complex vector")])
def test_a_bad_matrix_is_a_value_error(matrix, message):
    with pytest.raises(ValueError, match=message):
        rakes.eigs(matrix, 1)


@pytest.mark.parametrize("options, message", [
    ({"M": np.eye(3)}, "sizes differ"), ({"M": spoilt("data", 0, np.nan)}, "NaN"),
    ({"k": 0}, "at least 1"), ({"k": 2.5}, "k: '2.5'"), ({"k": 2**40}, "k: "),
    ({"k": True}, "takes a value"), ({"k": 2, "nev": 2}, "same option"),
    ({"sigma": np.nan}, "sigma: "), ({"sigma": [1, 2]}, "cannot be a list"),
    ({"which": "best"}, "rightmost"), ({"which": "LI"}, "not offered"),
    ({"which": "LR", "sigma": 1}, "rakes.linalg.eigs"), ({"tol": -1}, "tol"),
    ({"v0": np.ones(3)}, "v0"), ({"v0": np.full(10, np.nan), "dense": "never"}, "NaN"),
    ({"warm_start": 1}, "warm_start"), ({"warm_start": ([1, 2], np.ones(10))}, "2 values"),
    ({"certify": "no"}, "True or False"), ({"region": (0, 1)}, "region: "),
    ({"monitor": 3}, "must be a function"), ({"OPinv": A}, "needs sigma"),
    ({"comm": "world"}, "mpi4py"), ({"checkpoint": "a\0b"}, "null character"),
    ({"solver_parameters": {"Num Blocks": None}}, "Num Blocks")])
def test_a_bad_option_is_a_value_error(options, message):
    with pytest.raises(ValueError, match=message):
        rakes.eigs(A, **options)


def test_an_unknown_keyword_is_a_type_error_with_a_hint():
    with pytest.raises(TypeError, match="did you mean max_basis"):
        rakes.eigs(A, maxbasis=3)


def test_stability_takes_no_selection():
    with pytest.raises(ValueError, match="give no k"):
        rakes.stability(A, k=3)


def test_a_singular_pencil_is_refused():
    with pytest.raises(rakes.InputError, match="singular"):
        rakes.eigs(np.diag([1, 0]), 1, np.diag([1, 0]))
