"""check.py RAKES A [B]: gains, growth and a pseudospectrum on 1 and 2 ranks, beside dense LAPACK.

B must be Hermitian, and definite but for boundary rows and the pressure of an incompressible flow.
"""

import json
import subprocess
import sys
from typing import Any

import numpy as np
import scipy.io
import scipy.linalg as la


def generator(files: list[str]) -> Any:
    """The dense L of dq/dt = L q, in orthonormal coordinates of the admissible states."""
    a = scipy.io.mmread(files[0]).toarray()
    b = scipy.io.mmread(files[1]).toarray() if files[1:] else np.eye(len(a))
    has_mass = np.diag(b) != 0
    is_free = abs(np.diag(a)) < 1e20
    states = has_mass & is_free
    multipliers = ~has_mass & (abs(np.diag(a)) < 1e-10)
    # An unknown without mass that is no multiplier is held at zero, or pins the pressure.
    constraints = a[np.ix_(multipliers, states)]
    basis = la.null_space(constraints) if multipliers.any() else np.eye(states.sum())
    root = la.cholesky(basis.conj().T @ b[np.ix_(states, states)] @ basis)
    basis = basis @ la.inv(root)
    return basis.conj().T @ a[np.ix_(states, states)] @ basis


def main() -> int:
    program, files = sys.argv[1], sys.argv[2:]
    matrix = generator(files)
    known: dict[tuple[str, complex], float] = {}

    def exact(kind: str, z: complex) -> float:
        if (kind, z) not in known:
            if kind == "growth":
                known[kind, z] = la.svdvals(la.expm(z.real * matrix))[0] ** 2
            else:
                known[kind, z] = la.svdvals(la.inv(z * np.eye(len(matrix)) - matrix))[0]
        return known[kind, z]

    def ask(ranks: int, command: str, *options: str) -> Any:
        words = ["mpiexec", "-n", str(ranks), program, command, *files, *options, "--json", "-"]
        words.append("--quiet")
        return json.loads(subprocess.run(words, stdout=subprocess.PIPE, check=True).stdout)

    # A large matrix is checked at fewer of the points.
    stride = 1 + len(matrix) ** 2 // 300_000
    has_failed = False
    for ranks in (1, 2):
        gains = ask(ranks, "resolvent", "--omega=-3:0.1:3")["resolvent"]
        growth = ask(ranks, "growth", "--times", "0.5,4")["growth"]
        grid = ask(ranks, "pseudospectrum", "--region=-0.3,0.5,-2,3", "--grid", "7,9")
        grid = grid["pseudospectrum"]
        points = [(complex(re, im), grid["norm"][j][i], grid["error"][j][i])
                  for j, im in enumerate(grid["im"]) for i, re in enumerate(grid["re"])]
        answers = {
            "gains": [(1j * g["omega"], g["gains"][0], g["error"]) for g in gains[1::stride]],
            "growth": [(g["time"], g["gain"], g["error"]) for g in growth],
            "pseudospectrum": points[1::stride],
        }
        for kind, found in answers.items():
            relative = max(abs(value / exact(kind, z) - 1) for z, value, _ in found)
            # LAPACK's own error counts too.
            excess = max(abs(value - exact(kind, z)) / (error + 1e-9 * value)
                         for z, value, error in found)
            print(f"{kind} on {ranks} rank(s), {len(found)} points: within {relative:.1e}, "
                  f"and {excess:.2g} times the stated error")
            has_failed = has_failed or relative > 1e-3 or excess > 10
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
