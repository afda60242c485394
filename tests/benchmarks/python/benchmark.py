"""Times rakes.eigs beside SciPy's eigs, and watches the memory over many calls.

    benchmark.py A B [--sigma Z]... [--repeats N] [--calls N]
"""

import argparse
import resource
import time
from typing import Any, Callable

import numpy as np
import scipy.sparse.linalg

import rakes


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    answer = call()
    return time.perf_counter() - start, answer


def compare(A: Any, B: Any, sigma: complex, repeats: int) -> None:
    # SciPy finds the values nearest to a complex shift only for a complex matrix.
    shift = sigma if sigma.imag else sigma.real
    pair = [matrix.tocsc().astype(type(shift)) for matrix in (A, B)]
    ours, theirs, shares = [], [], []
    for _ in range(repeats):
        seconds, result = timed(lambda: rakes.eigs(A, k=8, M=B, sigma=shift, certify=False))
        ours.append(seconds)
        shares.append(seconds / result.seconds["solve"] - 1)
        seconds, (values, _) = timed(
            lambda: scipy.sparse.linalg.eigs(pair[0], k=8, M=pair[1], sigma=shift, tol=1e-10))
        theirs.append(seconds)
    distance = np.abs(np.subtract.outer(values, result.values)).min(axis=1).max()
    print(f"sigma {shift}: rakes {np.median(ours):.3f} s, SciPy {np.median(theirs):.3f} s, "
          f"ratio {np.median(theirs) / np.median(ours):.1f}; the binding adds "
          f"{np.median(shares):.1%}; the values differ by {distance:.0e}")


def watch_memory(A: Any, B: Any, calls: int) -> None:
    for call in range(1, calls + 1):
        rakes.eigs(A, k=8, M=B, sigma=0, certify=False)
        if call % max(calls // 10, 1) == 0:
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(f"after {call} calls: {peak:.1f} MB at the peak")


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("A")
    parser.add_argument("B")
    parser.add_argument("--sigma", type=complex, action="append", default=[])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--calls", type=int, default=0)
    arguments = parser.parse_args()
    A, B = rakes.read_pencil(arguments.A, arguments.B)
    for sigma in arguments.sigma:
        compare(A, B, sigma, arguments.repeats)
    watch_memory(A, B, arguments.calls)


if __name__ == "__main__":
    main()
