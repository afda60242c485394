"""Quadratic problems beside SLEPc's PEP, and two verdicts from definite coefficients."""

from __future__ import annotations

import argparse
import json
import subprocess
import tempfile
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sparse

COUNT = 10
#: Seconds, the values nearest first, and their largest backward error.
Run = tuple[float, list[complex], float]


def room(points: list[int]) -> list[Any]:
    """K, C and M of sound in a box, by multilinear elements. One wall absorbs."""
    def line(n: int, beside: float, end: float) -> Any:
        return sparse.diags([beside, [end] + [2 * end] * (n - 2) + [end], beside], [-1, 0, 1],
                            (n, n), dtype=float)

    def with_factor(axis: int, factor: Any) -> Any:
        return reduce(sparse.kron, masses[:axis] + [factor] + masses[axis + 1:]).tocsr()

    h = 1 / points[0]
    masses = [line(n, h / 6, h / 3) for n in points]
    wall = sparse.coo_matrix(([0.2], ([0], [0])), (points[0],) * 2)
    stiffness = sum(with_factor(axis, line(n, -1 / h, 1 / h)) for axis, n in enumerate(points))
    return [stiffness, with_factor(0, wall), with_factor(0, masses[0])]


def write_petsc(folder: Path, matrices: list[Any], scalar: str) -> list[str]:
    paths = [str(folder / f"{scalar}{k}.petsc") for k in range(len(matrices))]
    for path, matrix in zip(paths, matrices):
        rows = sparse.csr_matrix(matrix).sorted_indices()
        sizes = [1211216, *rows.shape, rows.nnz]
        head = np.concatenate([sizes, np.diff(rows.indptr), rows.indices])
        values = rows.data.astype(">f8" if scalar == "real" else ">c16")
        Path(path).write_bytes(head.astype(">i4").tobytes() + values.tobytes())
    return paths


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def ask_rakes(programs: Path, command: str, files: list[str], *options: str) -> Any:
    return json.loads(output_of(programs / "rakes", command, "--polynomial", *files, *options,
                                "--json", "-", "--quiet"))


def run_rakes(programs: Path, files: list[str], target: str, *options: str) -> Run:
    result = ask_rakes(programs, "eigs", files, "--target", target, "--nev", str(COUNT), *options)
    pairs = result["eigenvalues"][:COUNT]
    return (result["seconds"]["solve"], [complex(pair["re"], pair["im"]) for pair in pairs],
            max(pair["backward_error"] for pair in pairs))


def run_pep(program: Path, files: list[str], target: str, *options: str) -> Run:
    seconds, *lines = output_of(
        program, *files, "-pep_target", target, "-pep_nev", str(COUNT), "-pep_tol", "1e-10",
        "-st_type", "sinvert", "-st_pc_factor_mat_solver_type", "mumps", *options).splitlines()
    rows = [[float(word) for word in line.split()] for line in lines[:COUNT]]
    return float(seconds), [complex(re, im) for re, im, _ in rows], max(row[2] for row in rows)


def compare(programs: Path, folder: Path, points: list[int], target: str, repeats: int) -> None:
    matrices = room(points)
    scalar = "complex" if target.endswith("i") else "real"
    own, theirs = write_petsc(folder, matrices, "real"), write_petsc(folder, matrices, scalar)
    pep = programs / f"bench_pep_{scalar}"
    contenders = {
        "rakes": lambda: run_rakes(programs, own, target, "--no-certify"),
        "rakes, certified": lambda: run_rakes(programs, own, target),
        "PEP, LU": lambda: run_pep(pep, theirs, target, "-st_pc_type", "lu"),
        "PEP, LDLT": lambda: run_pep(pep, theirs, target, "-st_pc_type", "cholesky"),
    }
    print(f"{points}, order {matrices[0].shape[0]}, target {target}")
    reference: list[complex] = []
    for name, run in contenders.items():
        seconds, values, error = min((run() for _ in range(repeats)), key=lambda run: run[0])
        reference = reference or values
        # The tenth value of a real target may be either one of a conjugate pair.
        apart = max(min(min(abs(z - w), abs(z - w.conjugate())) for w in reference) for z in values)
        print(f"  {name:18}{seconds:6.2f} s, backward error {error:.0e}, apart by {apart:.0e}",
              flush=True)


def decide(programs: Path, folder: Path, exports: Path, name: str) -> None:
    a = scipy.io.mmread(exports / f"{name}_A.mtx.gz").tocsr()
    b_path = exports / f"{name}_B.mtx.gz"
    b = scipy.io.mmread(b_path) if b_path.exists() else sparse.identity(a.shape[0])
    n = a.shape[0] // 2
    files = write_petsc(folder, [-a[n:, :n], -a[n:, n:], b.tocsr()[n:, n:]], "real")
    result = ask_rakes(programs, "stability", files)
    print(f"{name}, order {n}: {result['verdict']}, {result['coverage']['method']}, "
          f"{result['seconds']['solve']:.3f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="holds rakes and bench_pep_*")
    parser.add_argument("--exports", type=Path, help="holds beam and acoustic in first-order form")
    parser.add_argument("--repeats", type=int, default=3, help="the best run counts")
    parser.add_argument("--coarsen", type=int, default=1, help="divides the points on each axis")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.exports:
            for name in ("beam", "acoustic"):
                decide(arguments.programs, Path(folder), arguments.exports, name)
        for points, target in ([240, 170], "-1"), ([240, 170], "30i"), ([33, 28, 23], "10i"):
            compare(arguments.programs, Path(folder), [n // arguments.coarsen for n in points],
                    target, arguments.repeats)


if __name__ == "__main__":
    main()
