import json

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse as sparse

import rakes
from pencils import assert_pairs, assert_same_set, brusselator, operator, spectrum


@pytest.mark.parametrize("b, verdict", [(5.3, "stable"), (5.6, "unstable")])
def test_a_time_stepper_has_the_verdict_of_its_flow_from_products_alone(b, verdict):
    L = brusselator(60, b)
    M = scipy.linalg.expm(0.7 * L.toarray())
    result = rakes.stability(operator(M), discrete=True)
    assert result.verdict == verdict and result.certified and result.knows_leader
    assert_same_set(result.values, np.exp(0.7 * spectrum(L)[:2]))
    assert_pairs(M, None, result.values, result.vectors)
    assert result.counts["factorizations"] == 0


def test_the_sentence_the_json_and_the_picture_speak_of_the_circle():
    A = sparse.diags([-1.0, 0.5, 3.0])
    result = rakes.stability(A, sparse.diags([1.0, 1.0, 0.0]), discrete=True)
    assert result.verdict == "marginal" and "unit circle" in result.headline
    assert json.loads(result.json)["discrete"] and "unit circle</text>" in result.svg
    assert not json.loads(rakes.stability(A).json)["discrete"]
