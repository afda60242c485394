"""rakes.resolvent, rakes.growth and rakes.pseudospectrum, against LAPACK and closed forms."""

import pickle
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse as sparse

import rakes
from pencils import assert_same_set, brusselator, factors, mass, operator, spectrum

A = brusselator(points=30, b=5.0)
ORDER = A.shape[0]
B = mass(ORDER)
ROOT = scipy.linalg.cholesky(B.toarray())
RANDOM = np.random.default_rng(1)
P = RANDOM.normal(size=(ORDER, 3)) + 1j * RANDOM.normal(size=(ORDER, 3))
C = sparse.random(5, ORDER, density=0.3, random_state=1, format="csc")


def inverse(z):
    return np.linalg.inv((z * B - A).toarray())


def energy_norm(matrix):
    return np.linalg.norm(ROOT @ matrix @ np.linalg.inv(ROOT), 2)


def test_gains_are_in_the_energy_norm_by_default():
    result = rakes.resolvent(A, B, omega=[2, 0.5])
    expected = [[energy_norm(inverse(1j * omega) @ B)] for omega in (2, 0.5)]
    np.testing.assert_allclose(result.gains, expected, rtol=1e-3)
    assert result.omega.tolist() == [2, 0.5] and result.has_converged.all()
    assert (result.weight, result.input_weight, result.forcings) == ("mass", "mass", None)


def test_rectangular_maps_and_weights_give_modes_of_their_own_sizes():
    w, u = np.arange(1.0, 6), np.arange(1.0, 4)
    result = rakes.resolvent(A, B, omega=1.5, gains=2, input=P, output=C, weight=np.diag(w),
                             input_weight=sparse.diags(u), vectors=True, tol=1e-8)
    transfer = C @ inverse(1.5j) @ P
    expected = scipy.linalg.svdvals(np.sqrt(w)[:, None] * transfer / np.sqrt(u))[:2]
    np.testing.assert_allclose(result.gains[0], expected, rtol=1e-6)
    assert result.forcings.shape == (1, 3, 2) and result.responses.shape == (1, 5, 2)
    np.testing.assert_allclose(transfer @ result.forcings[0], result.responses[0] * expected,
                               atol=1e-3 * expected[0])
    np.testing.assert_allclose(u @ np.abs(result.forcings[0]) ** 2, 1, rtol=1e-6)


def test_operators_take_the_callers_solver():
    result = rakes.resolvent(operator(A), omega=1, shifted_solver=factors(A), check_stability=False)
    expected = 1 / scipy.linalg.svdvals(1j * np.eye(ORDER) - A.toarray())[-1]
    np.testing.assert_allclose(result.gains, [[expected]], rtol=1e-3)


def test_a_frequency_on_an_eigenvalue_has_an_infinite_gain_and_no_modes():
    with pytest.raises(rakes.NoConvergence, match="on an eigenvalue") as caught:
        rakes.resolvent(np.diag([2j, -1]), omega=[2, 3], vectors=True)
    result = caught.value.result
    np.testing.assert_allclose(result.gains, [[np.inf], [1]], rtol=1e-3)
    assert np.isnan(result.forcings[0]).all() and np.isfinite(result.forcings[1]).all()


def test_the_gains_of_an_unstable_system_come_with_a_warning():
    with pytest.warns(rakes.RakesWarning, match="unstable"):
        rakes.resolvent([[1]], omega=0)


def test_the_optimal_state_grows_by_the_gain():
    seen = []
    result = rakes.growth(A, B, times=[0, 0.7], vectors=True, monitor=seen.append)
    flow = scipy.linalg.expm(0.7 * np.linalg.solve(B.toarray(), A.toarray()))
    np.testing.assert_allclose(result.gains, [1, energy_norm(flow) ** 2], rtol=1e-3)
    final = flow @ result.initial_states[:, 1]
    np.testing.assert_allclose(np.linalg.norm(ROOT @ final) ** 2, result.gains[1], rtol=1e-3)
    np.testing.assert_allclose(result.final_states[:, 1], final, atol=1e-2)
    assert (seen[-1].done, seen[-1].total) == (2, 2)


def test_a_pseudospectrum_has_a_row_for_each_imaginary_part_and_the_eigenvalues():
    result = rakes.pseudospectrum(A, B, region=(-1, 0.5, 1, 3), grid=(4, 3))
    expected = [[energy_norm(inverse(x + 1j * y) @ B) for x in (-1, -0.5, 0, 0.5)]
                for y in (1, 2, 3)]
    np.testing.assert_allclose(result.norm, expected, rtol=1e-3)
    inside = [z for z in spectrum(A, B) if -1 < z.real < 0.5 and 1 < z.imag < 3]
    assert inside and result.eigenvalues_certified
    assert_same_set(result.eigenvalues, inside)


def test_a_result_shows_its_table_and_its_picture_and_can_be_pickled():
    result = pickle.loads(pickle.dumps(rakes.resolvent([[-2]], omega=[0])))
    assert repr(result).splitlines()[2].split()[:2] == ["0", "5.000000e-01"]
    page = ElementTree.fromstring(result._repr_html_())
    assert page.find("table") is not None and page.find("img") is not None
    assert ElementTree.fromstring(result.svg).tag.endswith("svg")


def test_a_stopped_call_raises_with_what_it_has():
    with pytest.raises(rakes.NoConvergence, match="Interrupted") as caught:
        rakes.resolvent(A, B, omega=[1, 2], stop=lambda: True, check_stability=False)
    assert caught.value.result.gains.shape == (2, 1) and caught.value.result.interrupted


def test_an_exception_in_the_monitor_comes_back():
    with pytest.raises(ZeroDivisionError):
        rakes.growth(A, times=1, monitor=lambda progress: 1 / 0)


@pytest.mark.parametrize("ask, keywords, cause", [
    (rakes.resolvent, {"omega": 1j}, "omega must be a real"),
    (rakes.resolvent, {"omega": []}, "omega must be a real"),
    (rakes.resolvent, {"omega": np.nan}, "finite"),
    (rakes.resolvent, {"omega": 1, "gains": 1.5}, "whole number"),
    (rakes.resolvent, {"omega": 1, "input": P[:, 0]}, "input must be a matrix"),
    (rakes.resolvent, {"omega": 1, "input": P[1:]}, "input"),
    (rakes.resolvent, {"omega": 1, "output": C, "weight": B}, "weight"),
    (rakes.resolvent, {"omega": 1, "weight": -B}, "definite"),
    (rakes.resolvent, {"omega": 1, "vector": True}, "did you mean vectors"),
    (rakes.growth, {"times": -1}, "negative"),
    (rakes.growth, {"times": 1, "poles": [0]}, "no option poles"),
    (rakes.pseudospectrum, {"region": (0, 1)}, "region must be"),
    (rakes.pseudospectrum, {"region": (0, 1, 0, 1), "grid": (1, 5)}, "2")])
def test_bad_input_is_refused_by_name(ask, keywords, cause):
    with pytest.raises(rakes.InputError, match=cause):
        ask(A, B, **keywords)
