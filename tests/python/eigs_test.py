import json
import os
import pickle
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.sparse as sparse

import rakes
from pencils import assert_pairs, assert_same_set, brusselator, mass, spectrum, twisted

A = brusselator()
B = mass(A.shape[0])
RIGHTMOST = spectrum(A)


def test_the_rightmost_values_are_the_default_and_are_certified():
    result = rakes.eigs(A, k=4, M=B)
    values, vectors = result
    assert values is result[0] is result.values and vectors is result.vectors
    assert_same_set(values, spectrum(A, B)[:4])
    assert_pairs(A, B, values, vectors)
    assert result.converged and result.certified and result.size == A.shape[0]
    assert (result.backward_errors < 1e-10).all() and result.counts["solves"] > 0


@pytest.mark.parametrize("arguments, key", [
    ({"which": "LM"}, lambda z: -abs(z)), ({"which": "SM"}, abs),
    ({"which": "SR"}, lambda z: z.real), ({"which": "rightmost"}, lambda z: -z.real),
    ({"sigma": -1 + 3j}, lambda z: abs(z + 1 - 3j)),
    ({"sigma": np.float32(-2), "which": "LM", "certify": False}, lambda z: abs(z + 2))])
def test_which_and_sigma_choose_the_values(arguments, key):
    values = rakes.eigs(A, 4, return_eigenvectors=False, **arguments)
    assert_same_set(values, sorted(RIGHTMOST, key=key)[:4])


def test_a_region_gives_all_that_it_holds():
    inside = [z for z in RIGHTMOST if -3 < z.real < 1 and 1 < z.imag < 5]
    assert_same_set(rakes.eigs(A, region=(-3, 1, 1, 5)).values, inside)


def with_wide_indices(matrix):
    matrix = matrix.copy()
    matrix.indptr, matrix.indices = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64)
    return matrix


def with_repeats(matrix):
    """Each row backwards, and each entry in two halves."""
    rows = [slice(*matrix.indptr[i:i + 2]) for i in range(matrix.shape[0])]
    indices, data = (np.concatenate([np.tile(array[row][::-1], 2) for row in rows])
                     for array in (matrix.indices, matrix.data / 2))
    return sparse.csr_matrix((data, indices, 2 * matrix.indptr), shape=matrix.shape)


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize("convert", [
    sparse.csc_matrix, sparse.coo_matrix, sparse.lil_matrix, sparse.dok_matrix, sparse.dia_matrix,
    sparse.bsr_matrix, sparse.csr_array, with_wide_indices, with_repeats, lambda A: A.todense(),
    lambda A: A.toarray(order="F"), lambda A: A.toarray().tolist(),
    lambda A: A.toarray().astype(A.dtype.newbyteorder())])
def test_every_format_gives_the_same_values(convert, is_complex):
    small = twisted(brusselator(10)) if is_complex else brusselator(10)
    values, vectors = rakes.eigs(convert(small), 2, convert(mass(20)))
    assert_same_set(values, spectrum(small, mass(20))[:2])
    assert_pairs(small, mass(20), values, vectors)


@pytest.mark.parametrize("dtype", [np.int8, np.uint64, np.float32, np.complex64, np.longdouble])
def test_every_type_of_number_is_taken(dtype):
    assert_same_set(rakes.eigs(np.array([[2, 1], [1, 2]], dtype), 2, which="LM").values, [3, 1])


def test_the_matrices_are_left_as_they_were():
    given = with_repeats(A)
    before = given.indices.copy(), given.data.copy()
    for array in (given.indptr, given.indices, given.data):
        array.flags.writeable = False
    assert_same_set(rakes.eigs(given, 2).values, RIGHTMOST[:2])
    assert (given.indices == before[0]).all() and (given.data == before[1]).all()


def test_left_vectors_come_with_condition_numbers():
    C = twisted(A)
    result = rakes.eigs(C, 3, B, left=True)
    assert_pairs(C.conj().T, B.T, result.values.conj(), result.left_vectors)
    assert result.conditions.shape == (3,) and "condition" in repr(result)
    assert rakes.eigs(C, 1).left_vectors is None


@pytest.mark.parametrize("b, verdict", [(5.3, "stable"), (5.6, "unstable")])
def test_stability_gives_the_verdict(b, verdict):
    result = rakes.stability(brusselator(b=b))
    assert result.verdict == verdict
    assert_same_set(result.values.real[:1], spectrum(brusselator(b=b)).real[:1])


def test_a_doubt_is_a_warning():
    with pytest.warns(rakes.RakesWarning, match="pass -A"):
        assert rakes.eigs(-brusselator(10), 1).warnings


def test_a_warm_start_saves_solves():
    nearby = brusselator(b=5.46)
    cold = rakes.eigs(nearby, 2, certify=False)
    warm = rakes.eigs(nearby, 2, certify=False, warm_start=rakes.eigs(A, 2))
    assert_same_set(warm.values, spectrum(nearby)[:2])
    assert warm.counts["solves"] < cold.counts["solves"]


def test_a_start_vector_is_taken():
    result = rakes.eigs(A, 2, v0=np.arange(A.shape[0]), tol=0)
    assert_same_set(result.values, RIGHTMOST[:2])
    assert (result.backward_errors <= 1e-13).all()


def test_options_keep_every_digit_and_their_sense():
    pole = 0.1 + 2j + 1 / 3
    result = rakes.eigs(A, 2, poles=np.array([pole]))
    assert result.poles.tolist() == [pole] and not result.coverage.requested
    assert rakes.eigs(A, 2, certify=True, radius=np.int64(50)).coverage.region["radius"] == 50
    assert not rakes.eigs(A, 2, certify=np.False_).coverage.requested


def test_a_checkpoint_goes_to_a_path(tmp_path):
    first = rakes.eigs(A, 2, checkpoint=tmp_path / "run.ckpt")
    again = rakes.eigs(A, 2, checkpoint=tmp_path / "run.ckpt", resume=True)
    assert_same_set(again.values, first.values)
    assert again.counts["solves"] < first.counts["solves"]


def test_not_converging_raises_with_the_partial_result():
    with pytest.raises(rakes.NoConvergence, match="Not converged") as caught:
        rakes.eigs(A, 30, poles=[2j], max_basis=36, max_restarts=0)
    partial = pickle.loads(pickle.dumps(caught.value)).result
    assert not partial.converged and 0 < len(partial.values) < 30
    assert_pairs(A, None, *partial)


def test_a_result_shows_its_table_and_its_picture():
    result = rakes.eigs(A, 2)
    assert repr(result).splitlines()[0] == result.headline
    assert f"{result.values[0].imag:.12e}" in repr(result)
    page = ElementTree.fromstring(result._repr_html_())
    assert len(page.findall("table/tbody/tr")) == 2
    assert page.find("img").get("src").startswith("data:image/svg+xml")
    assert ElementTree.fromstring(result.svg).tag.endswith("svg")


@pytest.mark.skipif("RAKES" not in os.environ, reason="RAKES does not name the program")
def test_the_cavity_gets_the_verdict_that_the_program_gives(tmp_path):
    def run(*words):
        subprocess.run([os.environ["RAKES"], *words], cwd=tmp_path, check=True)

    run("generate", "cavity", "--out", "cavity")
    run("stability", "cavity_A.mtx", "cavity_B.mtx", "--json", "answer.json")
    answer = json.loads((tmp_path / "answer.json").read_text())
    result = rakes.stability(*rakes.read_pencil(tmp_path / "cavity_A.mtx",
                                                tmp_path / "cavity_B.mtx"))
    assert result.verdict == answer["verdict"] == "stable"
    assert_same_set(result.values, [complex(z["re"], z["im"]) for z in answer["eigenvalues"]])
    assert json.loads(result.json).keys() == answer.keys()
