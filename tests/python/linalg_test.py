import inspect

import numpy as np
import pytest
import scipy.sparse.linalg
from scipy.sparse.linalg import LinearOperator

from pencils import (assert_pairs, assert_same_set, brusselator, factors, mass, operator, spectrum,
                     twisted)
from rakes.linalg import eigs

A = brusselator()
B = mass(A.shape[0])
C = twisted(A)
START = np.cos(np.arange(A.shape[0]) ** 2)


def inverse(matrix, pole=0):
    dtype = np.result_type(matrix.dtype, pole)
    return LinearOperator(matrix.shape, factors(matrix)(pole).solve, dtype=dtype)


def test_the_signature_is_that_of_scipy():
    def defaults(function):
        return [(p.name, p.default) for p in inspect.signature(function).parameters.values()]

    assert defaults(eigs) == defaults(scipy.sparse.linalg.eigs)[:13]


@pytest.mark.parametrize("matrix, arguments", [
    (A, {}), (A, {"M": B, "ncv": 40}), (C, {"which": "SR"}), (A, {"sigma": -1, "M": B}),
    (C, {"sigma": 2j}), (C, {"sigma": 2j, "which": "SR"}), (C, {"sigma": 2j, "which": "SI"}),
    (A, {"sigma": -3, "which": "LR"}), (-A, {"which": "LR"}), (operator(A), {}),
    (operator(A), {"M": operator(B), "Minv": inverse(B)}),
    (operator(C), {"sigma": 2j, "OPinv": inverse(C, 2j)})])
def test_the_values_are_those_of_scipy(matrix, arguments):
    values, vectors = eigs(matrix, 4, **arguments)
    expected = scipy.sparse.linalg.eigs(matrix, 4, v0=START, return_eigenvectors=False, **arguments)
    assert_same_set(values, expected)
    assert_pairs(matrix @ np.eye(len(START)), B if "M" in arguments else None, values, vectors)


@pytest.mark.parametrize("part, sign", [(None, 1), ("i", -1)])
def test_a_complex_sigma_of_a_real_matrix_ranks_as_scipy_documents(part, sign):
    sigma = -2 + 3j
    expected = spectrum(A, key=lambda w: -abs(1 / (w - sigma) + sign / (w - sigma.conjugate())))
    assert_same_set(eigs(A, 4, sigma=sigma, OPpart=part)[0], expected[:4])


def test_exactly_k_values_come_in_the_precision_of_the_matrix():
    values, vectors = eigs(A.astype(np.float32), 3, which="LR")
    assert values.shape == (3,) and vectors.shape == (A.shape[0], 3)
    assert values.dtype == vectors.dtype == np.complex64
    assert eigs(np.eye(13), return_eigenvectors=False).tolist() == [1] * 6


def test_nearly_all_values_need_a_dense_matrix():
    small = brusselator(2)
    with pytest.warns(RuntimeWarning):
        assert_same_set(eigs(small.toarray(), 3)[0], spectrum(small))
    with pytest.warns(RuntimeWarning), pytest.raises(TypeError):
        eigs(small, 3)


@pytest.mark.parametrize("arguments", [
    {"k": 0}, {"M": mass(3)}, {"which": "XX"}, {"ncv": 7}, {"maxiter": 0}, {"OPinv": B},
    {"OPpart": "r"}, {"Minv": B}, {"sigma": 1, "Minv": B}, {"sigma": 1, "OPpart": "i"},
    {"sigma": 1j, "OPpart": "x"}])
def test_what_scipy_refuses_is_refused(arguments):
    for function in (scipy.sparse.linalg.eigs, eigs):
        with pytest.raises(ValueError):
            function(A, **arguments)


@pytest.mark.parametrize("arguments", [{"which": "LI"}, {"which": "SM", "sigma": 1}])
def test_so_is_what_rakes_cannot_honour(arguments):
    with pytest.raises(NotImplementedError):
        eigs(A, **arguments)


def test_not_converging_raises_the_exception_of_scipy():
    with pytest.raises(scipy.sparse.linalg.ArpackNoConvergence) as caught:
        eigs(operator(brusselator(2000)), 4, which="LR", maxiter=1)
    assert caught.value.eigenvectors.shape == (4000, len(caught.value.eigenvalues))
