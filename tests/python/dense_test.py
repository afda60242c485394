import numpy as np
import pytest
import scipy.linalg

import rakes
from pencils import assert_pairs, assert_same_set

RANDOM = np.random.default_rng(1)
A, B, C = RANDOM.standard_normal((3, 30, 30))


@pytest.mark.parametrize("a, options, dtype", [
    (A, {}, float), (A, {"output": "complex"}, complex), (A + 1j * C, {}, complex),
    (A, {"pole_strategy": "wilkinson"}, float)])
def test_the_schur_form_is_equivalent_to_the_pair(a, options, dtype):
    before = a.copy()
    form = rakes.qz(a, B, right=True, left=True, **options)
    S, T, Q, Z = form
    assert S.dtype == dtype and (a == before).all()
    assert not np.tril(T, -1).any() and not np.tril(S, -2 if dtype is float else -1).any()
    np.testing.assert_allclose(Q @ S @ Z.conj().T, a, atol=1e-12)
    np.testing.assert_allclose(Q @ T @ Z.conj().T, B, atol=1e-12)
    np.testing.assert_allclose(form.alpha / form.beta, form.values)
    assert_same_set(form.values, scipy.linalg.eigvals(a, B))
    assert_pairs(a, B, form.values, form.vectors)
    assert_pairs(a.conj().T, B.T, form.values.conj(), form.left_vectors)


def test_a_singular_b_gives_infinity_and_a_singular_pair_a_warning():
    assert sorted(rakes.qz(np.diag([2, 3]), np.diag([1, 0])).values.real) == [2, np.inf]
    with pytest.warns(rakes.RakesWarning, match="singular"):
        assert rakes.qz(np.diag([2, 0]), np.diag([1, 0])).is_singular


def test_too_few_iterations_raise_with_the_partial_form():
    with pytest.raises(rakes.NoConvergence) as caught:
        rakes.qz(A, B, max_iterations=1)
    S, _, Q, Z = caught.value.result
    np.testing.assert_allclose(Q @ S @ Z.T, A, atol=1e-12)


@pytest.mark.parametrize("arguments", [
    {"A": A[1:]}, {"A": A, "B": B[1:, 1:]}, {"A": A * np.nan}, {"A": A, "output": "both"},
    {"A": A, "pole_strategy": "best"}, {"A": A, "max_iterations": 0}, {"A": np.ones((0, 0))}])
def test_bad_input_is_a_value_error(arguments):
    with pytest.raises(ValueError):
        rakes.qz(**arguments)
