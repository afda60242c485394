"""Tests that every rank runs; see run.sh."""

import numpy as np
import pytest
import scipy.io
from mpi4py import MPI
from scipy.sparse.linalg import LinearOperator

import rakes
from pencils import assert_pairs, assert_same_set, brusselator, factors, mass, spectrum

WORLD = MPI.COMM_WORLD
IS_LAST = WORLD.rank == WORLD.size - 1
A = brusselator()
B = mass(A.shape[0])


def share(first_rows):
    """So many rows on rank 0, and the rest evenly on the others."""
    edges = [0, *np.linspace(first_rows, A.shape[0], WORLD.size).astype(int)]
    return slice(edges[WORLD.rank], edges[WORLD.rank + 1])


def whole(rows):
    return np.concatenate(WORLD.allgather(rows))


MINE = share(70)


@pytest.mark.parametrize("first_rows", [70, 0])
def test_each_rank_gives_its_rows_and_gets_those_of_the_vectors(first_rows):
    mine = share(first_rows)
    result = rakes.eigs(A[mine], 4, B[mine], v0=np.arange(A.shape[0])[mine], comm=WORLD)
    assert result.certified
    assert_same_set(result.values, spectrum(A, B)[:4])
    assert_pairs(A, B, result.values, whole(result.vectors))


@pytest.mark.parametrize("first_rows", [70, 0])
def test_a_polynomial_comes_in_shares_too(first_rows):
    mine = share(first_rows)
    result = rakes.eigs([A[mine], 0 * B[mine], -B[mine]], 1, sigma=1 + 1j, polynomial=True,
                        dense="never", comm=WORLD)
    roots = np.sqrt(spectrum(A, B))
    assert_same_set(result.values, [min([*roots, *-roots], key=lambda z: abs(z - 1 - 1j))])
    assert_pairs(A, B, result.values**2, whole(result.vectors))


def test_one_complex_share_makes_the_matrix_complex():
    rows = A[MINE] * (1 + 0.01j) if IS_LAST else A[MINE]
    expected = spectrum(scipy.sparse.vstack(WORLD.allgather(rows)))
    assert_same_set(rakes.eigs(rows, 2, comm=WORLD).values, expected[:2])


def test_without_a_communicator_each_rank_works_alone():
    matrix = brusselator(b=5.6 if IS_LAST else 5.3)
    assert rakes.stability(matrix).verdict == ("unstable" if IS_LAST else "stable")


def test_operators_and_solvers_act_on_the_shares():
    def solver(pole):
        lu = factors(A)(pole)
        return lambda b: lu.solve(whole(b))[MINE]

    rows = A[MINE]
    product = LinearOperator((rows.shape[0],) * 2, lambda x: rows @ whole(x), dtype=float)
    result = rakes.eigs(product, 2, shifted_solver=solver, comm=WORLD)
    assert_same_set(result.values, spectrum(A)[:2])


def test_a_file_is_read_in_shares(tmp_path):
    path = WORLD.bcast(tmp_path / "A.mtx")
    if WORLD.rank == 0:
        scipy.io.mmwrite(path, A, precision=17)
    WORLD.Barrier()
    rows = rakes.read_matrix(path, comm=WORLD)
    assert rows.shape[0] < A.shape[0] and (whole(rows.toarray()) == A.toarray()).all()


@pytest.mark.parametrize("good, bad", [
    ({"A": A[MINE]}, {"A": "text"}), ({"A": A[MINE]}, {"A": A[MINE][:, 1:]}),
    ({"A": A[MINE]}, {"A": A[MINE] * np.nan}), ({"A": A}, {"A": A}),
    ({"A": A[MINE], "k": 2}, {"A": A[MINE], "k": 2.5}),
    ({"A": A[MINE], "v0": A[MINE, 0].toarray()}, {"A": A[MINE], "v0": [1]})])
def test_bad_input_on_one_rank_raises_on_all(good, bad):
    with pytest.raises(ValueError):
        rakes.eigs(**(bad if IS_LAST else good), comm=WORLD)


def test_so_does_an_exception_in_a_callback():
    with pytest.raises(ZeroDivisionError if IS_LAST else rakes.Error, match="division by zero"):
        rakes.eigs(A[MINE], monitor=lambda progress: 1 / (not IS_LAST), comm=WORLD)


def test_a_sweep_is_collective_and_so_is_its_failure():
    result = rakes.sweep(lambda b: brusselator(b=b)[MINE], [5.3, 5.6], k=2, comm=WORLD)
    assert [point.verdict for point in result.points] == ["stable", "unstable"]
    with pytest.raises(ZeroDivisionError if IS_LAST else rakes.Error, match="division by zero"):
        rakes.sweep(lambda b: 1 / (not IS_LAST) * A[MINE], [1], comm=WORLD)


def test_maps_are_given_by_rows_and_the_modes_come_in_shares():
    P, C = np.eye(A.shape[0])[:, 68:71] * [1, 2j, 3], np.eye(A.shape[0])[66:71]
    outputs = slice(5) if IS_LAST else slice(0)
    result = rakes.resolvent(A[MINE], B[MINE], omega=1, input=P[MINE], output=C[outputs],
                             vectors=True, check_stability=False, tol=1e-8, comm=WORLD)
    transfer = C @ np.linalg.solve((1j * B - A).toarray(), P)
    np.testing.assert_allclose(result.gains, np.linalg.norm(transfer, 2), rtol=1e-6)
    np.testing.assert_allclose(transfer @ whole(result.forcings[0]),
                               result.gains[0, 0] * whole(result.responses[0]),
                               atol=1e-3 * result.gains[0, 0])
