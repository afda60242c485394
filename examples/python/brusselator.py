"""The stability of a reaction-diffusion model, whose steady state starts to oscillate."""

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import aslinearoperator, splu

import rakes


def jacobian(b: float, points: int = 200) -> sparse.csr_matrix:
    second = sparse.diags([1, -2, 1], [-1, 0, 1], (points, points)) * (points + 1) ** 2
    diffusion = sparse.kron(np.diag([0.03, 0.015]), second)
    reaction = sparse.kron([[b - 1, 4], [-b, -4]], sparse.identity(points))
    return sparse.csr_matrix(diffusion + reaction)


A = jacobian(5.6)
B = sparse.identity(A.shape[0])

values, vectors = rakes.eigs(A, k=8, M=B)  # the rightmost, certified
nearest = rakes.eigs(A, k=4, M=B, sigma=2j, certify=False)
print(nearest)  # a table; in a notebook, the picture too
print(rakes.stability(A, B).verdict)

result = rakes.eigs(aslinearoperator(A), k=4, M=B,
                    shifted_solver=lambda pole: splu((A - pole * B).tocsc()))
print(result.headline)

sweep = rakes.sweep(jacobian, np.linspace(5.3, 5.6, 4), k=2)  # from b to A, or to (A, B)
print(sweep.onsets[0].parameter, sweep.onsets[0].frequency)
