import numpy as np
import pytest
import scipy.linalg
import scipy.sparse as sparse

import rakes


def test_a_complex_cubic_agrees_with_lapack():
    n = 20
    random = np.random.default_rng(1)
    terms = random.normal(size=(4, n, n)) + 1j * random.normal(size=(4, n, n))
    a = np.vstack([np.eye(2 * n, 3 * n, n), -np.hstack(terms[:3])])
    spectrum = scipy.linalg.eigvals(a, scipy.linalg.block_diag(np.eye(2 * n), terms[3]))
    values, vectors = rakes.eigs(terms, k=3, sigma=0.5j, polynomial=True, dense="never")
    np.testing.assert_allclose(values, sorted(spectrum, key=lambda z: abs(z - 0.5j))[:3], 1e-8)
    assert vectors.shape == (n, 3)
    residuals = sum(term @ vectors * values**k for k, term in enumerate(terms))
    assert np.abs(residuals).max() < 1e-8


def test_the_sign_of_the_damping_decides_the_verdict():
    k, one = sparse.diags([-1.0, 2, -1], [-1, 0, 1], (20, 20)), sparse.identity(20)
    result = rakes.stability([k, 0.01 * one, one], polynomial=True)
    assert (result.verdict, result.coverage.method) == ("stable", "definite")
    assert result.vectors.shape == (20, 0)
    assert "Cholesky" in repr(result)
    assert rakes.stability([k, -0.01 * one, one], polynomial=True).verdict == "unstable"


@pytest.mark.parametrize("terms, cause", [
    ([np.eye(3), np.eye(3), np.eye(4)], "A0 is 3 x 3 but A2 is 4 x 4"),
    ([np.eye(3)], "at least the coefficients"),
    (np.eye(3), "give the list"),
    ([np.eye(3), sparse.linalg.aslinearoperator(np.eye(3))], "A1 is matrix-free"),
])
def test_bad_coefficients_are_refused_by_name(terms, cause):
    with pytest.raises(ValueError, match=cause):
        rakes.eigs(terms, k=1, polynomial=True)
