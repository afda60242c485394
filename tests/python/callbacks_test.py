import numpy as np
import pytest
from scipy.sparse.linalg import LinearOperator, aslinearoperator

import rakes
from pencils import (assert_pairs, assert_same_set, brusselator, factors, mass, operator, spectrum,
                     twisted)

A = brusselator()
B = mass(A.shape[0])


@pytest.mark.parametrize("matrix", [A, twisted(A)], ids=["real", "complex"])
def test_operators_with_a_shifted_solver_are_certified(matrix):
    result = rakes.eigs(operator(matrix), 4, operator(B), shifted_solver=factors(matrix, B),
                        left=True)
    assert result.certified
    assert_same_set(result.values, spectrum(matrix, B)[:4])
    assert_pairs(matrix, B, *result)
    assert_pairs(matrix.conj().T, B.T, result.values.conj(), result.left_vectors)


@pytest.mark.parametrize("wrap", [
    lambda lu: lu.solve, lambda lu: LinearOperator(A.shape, lu.solve, dtype=complex)])
def test_a_solver_may_be_a_function_or_an_operator(wrap):
    bare = LinearOperator(A.shape, lambda x: A @ x, dtype=float)
    result = rakes.eigs(bare, 2, shifted_solver=lambda pole: wrap(factors(A)(pole)))
    assert_same_set(result.values, spectrum(A)[:2])


@pytest.mark.parametrize("sigma", [-1, -1 + 3j, -1 - 3j])
def test_opinv_serves_at_sigma_alone(sigma):
    result = rakes.eigs(operator(A), 2, sigma=sigma, OPinv=factors(A)(sigma))
    assert_same_set(result.values, spectrum(A, key=lambda z: abs(z - sigma))[:2])
    assert result.counts["factorizations"] == 1


def test_a_preconditioner_and_solver_parameters_reach_gmres():
    result = rakes.eigs(aslinearoperator(A), 2, sigma=2j, certify=False,
                        preconditioner=factors(brusselator(b=5.4)),
                        solver_parameters={"Maximum Iterations": 100})
    assert_same_set(result.values, spectrum(A, key=lambda z: abs(z - 2j))[:2])
    with pytest.raises(ValueError, match="Maximum Iterations"):
        rakes.eigs(A, solver="belos", solver_parameters={"Maximum Iteration": 100})


def test_a_monitor_sees_the_values_and_a_rule_gives_the_poles():
    seen = []
    result = rakes.eigs(A, 2, monitor=seen.append, pole_rule=lambda progress: 1 + 2j,
                        certify=False)
    assert_same_set(seen[-1].values, result.values)
    assert seen[-1].solves > 0 and 1 + 2j in result.poles


def test_an_ordering_chooses_the_values():
    def key(z):
        return abs(z.imag - 3) - z.real

    assert_same_set(rakes.eigs(A, 1, sigma=3j, ordering=key).values, spectrum(A, key=key)[:1])


def test_stop_ends_the_run():
    with pytest.raises(rakes.NoConvergence, match="Interrupted") as caught:
        rakes.eigs(A, stop=lambda: True)
    assert caught.value.result.interrupted and not caught.value.result.certified


def test_notify_hears_of_a_simplification():
    penalised = A.tolil()
    penalised[0, 0] = 1e30
    heard = []
    result = rakes.eigs(penalised, 2, notify=heard.append)
    assert result.boundary_rows["penalty"]["dropped"] == 1
    assert result.notes and set(result.notes) <= set(heard)


def test_a_callback_may_call_rakes():
    inner = []
    rakes.eigs(A, 2, monitor=lambda _: inner.append(rakes.eigs(np.diag([1, 2]), 1).values[0]))
    assert inner and set(inner) == {2}


class Mine(BaseException):
    pass


def fail(*arguments):
    raise Mine


def failing_after(calls, function):
    left = iter(range(calls, -10**9, -1))
    return lambda x: function(x) if next(left) > 0 else fail()


@pytest.mark.parametrize("name", ["monitor", "stop", "ordering", "pole_rule", "shifted_solver",
                                  "preconditioner"])
def test_the_exception_of_a_callback_comes_back_as_it_is(name):
    with pytest.raises(Mine):
        rakes.eigs(A, **{name: fail})


@pytest.mark.parametrize("calls", [0, 5])
def test_so_does_that_of_a_solver_or_an_operator(calls):
    with pytest.raises(Mine):
        rakes.eigs(A, shifted_solver=lambda pole: failing_after(calls, factors(A)(pole).solve))
    with pytest.raises(Mine):
        rakes.eigs(LinearOperator(A.shape, failing_after(calls, A.dot), dtype=float),
                   shifted_solver=factors(A))


@pytest.mark.parametrize("solver, message", [
    (lambda b: b[1:], "shape"), (lambda b: None, "must hold numbers"), (7, "must give a function"),
    (lambda b: 1j * b, "complex vector")])
def test_a_solver_that_returns_nonsense_is_refused(solver, message):
    with pytest.raises(ValueError, match=message):
        rakes.eigs(A, sigma=0, shifted_solver=lambda pole: solver)


@pytest.mark.parametrize("solver", [lambda b: b * np.nan, lambda b: b])
def test_a_wrong_solver_gives_no_answer(solver):
    with pytest.raises(rakes.Error):
        rakes.eigs(A, sigma=0, OPinv=solver)
