"""Writes A.petsc and B.petsc for heat in a rod of length 1 with cold ends, which decays like pi^2.
"""
import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem.petsc import assemble_matrix
from mpi4py import MPI
from petsc4py import PETSc

rod = mesh.create_unit_interval(MPI.COMM_WORLD, 100)
# Later releases of DOLFINx spell it in lower case.
space = getattr(fem, "functionspace", fem.FunctionSpace)(rod, ("Lagrange", 1))
ends = fem.locate_dofs_geometrical(space, lambda x: np.isclose(abs(x[0] - 0.5), 0.5))
bcs = [fem.dirichletbc(PETSc.ScalarType(0), ends, space)]
u, v = fem.Function(space), ufl.TestFunction(space)
F = ufl.inner((1 + u**2) * ufl.grad(u), ufl.grad(v)) * ufl.dx
m = ufl.inner(ufl.TrialFunction(space), v) * ufl.dx

for name, form, diagonal in [("A", -ufl.derivative(F, u), 1.0), ("B", m, 0.0)]:
    matrix = assemble_matrix(fem.form(form), bcs, diagonal)
    matrix.assemble()
    viewer = PETSc.Viewer().createBinary(name + ".petsc", "w", comm=matrix.comm)
    matrix.view(viewer)
    viewer.destroy()
