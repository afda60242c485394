from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.sparse as sparse

import rakes
from pencils import assert_pairs, assert_same_set, brusselator, factors, mass, operator, spectrum

PARAMETERS = np.linspace(5.3, 5.6, 4)


def test_a_sweep_finds_the_onset_of_the_closed_form():
    # The trace of the 2 x 2 block of the first sine vanishes there.
    wave = (2 * 121 * np.sin(np.pi / 242)) ** 2
    critical = 5 + 0.045 * wave
    frequency = np.sqrt(4 * critical - (4 + 0.015 * wave) ** 2)
    result = rakes.sweep(lambda b: brusselator(b=b), PARAMETERS, k=2)
    assert [point.verdict for point in result.points] == ["stable"] * 2 + ["unstable"] * 2
    [onset] = result.onsets
    assert onset.certified and (onset.stable_point, onset.unstable_point) == (1, 2)
    assert (onset.parameter, onset.frequency) == pytest.approx((critical, frequency), abs=1e-5)
    branch = result.branches[onset.branch]
    assert (branch.parameters == PARAMETERS).all()
    np.testing.assert_allclose(branch.values.real, (PARAMETERS - critical) / 2, atol=1e-9)
    assert len(ElementTree.fromstring(result._repr_html_()).findall("table/tbody/tr")) == 4
    assert result.statement in repr(result)


@pytest.mark.parametrize("follow", [True, False])
def test_each_point_is_handed_over_with_its_vectors(follow):
    seen = []
    result = rakes.sweep(lambda b: (brusselator(b=b), mass(240)), PARAMETERS, k=2, certify=False,
                         on_point=seen.append, keep_vectors=False, follow=follow)
    assert [point.followed for point in seen] == [False, follow, follow, False]
    assert [point.vectors.size for point in result.points] == [0] * 4
    for b, point in zip(PARAMETERS, seen):
        assert point.parameter == b
        assert_same_set(point.values, spectrum(brusselator(b=b), mass(240))[:2])
        assert_pairs(brusselator(b=b), mass(240), *point)


def test_points_that_are_solved_again_replace_the_followed_ones():
    def pencil_at(p):
        return sparse.block_diag([brusselator(b=5), brusselator(b=p) * 100])

    seen = []
    parameters = [4, 4.2, 4.5, 5.6]
    result = rakes.sweep(pencil_at, parameters, k=2, certify=False, on_point=seen.append)
    assert len(seen) > 4 and [point.parameter for point in result.points] == parameters
    assert not any(point.followed for point in result.points)
    assert_same_set(result.points[3].values, spectrum(pencil_at(5.6))[:2])


def test_a_sweep_takes_operators_and_a_warm_start():
    made = []

    def pencil_at(b):
        made.append(brusselator(b=b))
        return operator(made[-1])

    result = rakes.sweep(pencil_at, PARAMETERS[:2], k=2, warm_start=rakes.eigs(brusselator(), 2),
                         shifted_solver=lambda pole: factors(made[-1])(pole))
    assert_same_set(result.points[-1].values, spectrum(made[-1])[:2])


def test_a_stopped_sweep_raises_with_its_points():
    seen = []
    with pytest.raises(rakes.NoConvergence) as caught:
        rakes.sweep(lambda b: brusselator(b=b), PARAMETERS, k=2, on_point=seen.append,
                    stop=lambda: len(seen) == 2)
    assert caught.value.result.interrupted and caught.value.result.points == seen


def test_the_exception_of_a_callback_comes_back_as_it_is():
    with pytest.raises(KeyError):
        rakes.sweep({1: np.eye(2)}.__getitem__, [1, 2], k=1)
    with pytest.raises(ZeroDivisionError):
        rakes.sweep(lambda p: np.eye(2), [1, 2], k=1, on_point=lambda point: 1 / 0)


@pytest.mark.parametrize("pencil_at, parameters, options", [
    (None, [1], {}), (brusselator, [], {}), (brusselator, [1, 3, 2], {}), (brusselator, [1j], {}),
    (lambda p: None, [1], {}), (lambda p: (np.eye(2),) * 3, [1], {}),
    (lambda p: np.eye(2) * np.nan, [1], {}), (lambda p: brusselator(), [1], {"v0": [1, 2]})])
def test_bad_input_is_a_value_error(pencil_at, parameters, options):
    with pytest.raises(ValueError):
        rakes.sweep(pencil_at, parameters, **options)
