"""Pencils for the tests, and their spectra from LAPACK."""

import numpy as np
import scipy.linalg
import scipy.sparse as sparse
from scipy.optimize import linear_sum_assignment
from scipy.sparse.linalg import LinearOperator, splu


def brusselator(points=120, b=5.45):
    """A reaction-diffusion Jacobian. It is too large for the dense kernel to answer at once."""
    second = sparse.diags([1.0, -2, 1], [-1, 0, 1], (points, points)) * (points + 1) ** 2
    reaction = np.array([[b - 1, 4], [-b, -4]])
    return sparse.csr_matrix(sparse.kron(np.diag([0.03, 0.015]), second)
                             + sparse.kron(reaction, sparse.identity(points)))


def mass(order):
    return sparse.diags([0.1, 1, 0.1], [-1, 0, 1], (order, order), format="csr")


def twisted(A):
    """A complex matrix without conjugate pairs."""
    return sparse.csr_matrix(A + 1j * sparse.diags(np.linspace(0, 1, A.shape[0])))


def spectrum(A, B=None, key=lambda z: -z.real):
    values = scipy.linalg.eigvals(A.toarray(), None if B is None else B.toarray())
    return np.array(sorted(values[np.isfinite(values)], key=key))


def assert_same_set(values, expected, tolerance=1e-8):
    assert len(values) == len(expected)
    distances = np.abs(np.subtract.outer(values, expected)) / np.maximum(1, np.abs(expected))
    assert distances[linear_sum_assignment(distances)].max() < tolerance


def assert_pairs(A, B, values, vectors):
    assert vectors.shape == (A.shape[0], len(values))
    np.testing.assert_allclose(np.linalg.norm(vectors, axis=0), 1)
    residuals = A @ vectors - (vectors if B is None else B @ vectors) * values
    assert np.abs(residuals).max() < 1e-10 * abs(A).max()


def operator(A):
    """Only the products with single vectors."""
    return LinearOperator(A.shape, lambda x: A @ x, lambda x: A.conj().T @ x, dtype=A.dtype)


def factors(A, B=None):
    B = sparse.identity(A.shape[0]) if B is None else B
    return lambda pole: splu(sparse.csc_matrix(A - pole * B))
