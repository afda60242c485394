"""convection.py RAYLEIGH [ELEMENTS]: a small finite element code, which writes J.mtx, M.mtx, A.mtx.

A layer of fluid of depth 1 and Prandtl number 1 is heated from below, between walls without
friction. Rolls of wave number k have a stream function s, a vorticity w and a temperature T that
depend on the height alone. With L = k^2 - d^2/dz^2,

    L s - w = 0,    dw/dt + L w - Ra k T = 0,    dT/dt + L T - k s = 0,

and all three vanish on the walls. The leading eigenvalue is k sqrt(Ra) / q - q^2, where
q^2 = k^2 + pi^2, so the layer is unstable above Ra = 27 pi^4 / 4 = 657.5.
"""
import math
import sys

Entries = list[tuple[int, int, float]]
STREAM, VORTICITY, TEMPERATURE = range(3)
WAVE_NUMBER = math.pi / math.sqrt(2)
PENALTY = 1e30


def assemble(rayleigh: float, elements: int) -> tuple[Entries, Entries]:
    """The Jacobian J and the mass matrix M of M du/dt + F(u) = 0, by linear elements."""
    h, k = 1 / elements, WAVE_NUMBER
    jacobian: Entries = []
    mass: Entries = []
    for element in range(elements):
        for a, b in [(0, 0), (0, 1), (1, 0), (1, 1)]:
            i, j = 3 * (element + a), 3 * (element + b)
            m = h / 3 if a == b else h / 6
            laplace = (1 / h if a == b else -1 / h) + k * k * m
            jacobian += [(i + field, j + field, laplace) for field in range(3)]
            jacobian += [(i + STREAM, j + VORTICITY, -m),
                         (i + VORTICITY, j + TEMPERATURE, -rayleigh * k * m),
                         (i + TEMPERATURE, j + STREAM, -k * m)]
            mass += [(i + field, j + field, m) for field in (VORTICITY, TEMPERATURE)]
    walls = [3 * node + field for node in (0, elements) for field in range(3)]
    jacobian += [(i, i, PENALTY) for i in walls]
    return jacobian, mass


def write(path: str, order: int, entries: Entries) -> None:
    with open(path, "w") as file:
        print("%%MatrixMarket matrix coordinate real general", file=file)
        print(order, order, len(entries), file=file)
        for i, j, value in entries:
            print(i + 1, j + 1, repr(value), file=file)


def main(rayleigh: str, elements: str = "200") -> None:
    jacobian, mass = assemble(float(rayleigh), int(elements))
    order = 3 * (int(elements) + 1)
    write("J.mtx", order, jacobian)
    write("M.mtx", order, mass)
    write("A.mtx", order, [(i, j, -value) for i, j, value in jacobian])


if __name__ == "__main__":
    main(*sys.argv[1:])
