"""Writes A.npz and B.npz for heat in a rod of length 1 with cold ends, which decays like pi^2."""
import numpy as np
from scipy.sparse import diags, save_npz

n, h = 101, 0.01
J = diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(n, n)) / h
M = diags([1.0, 4.0, 1.0], [-1, 0, 1], shape=(n, n)) * h / 6
boundary = [0, n - 1]

free = np.setdiff1d(np.arange(J.shape[0]), boundary)
save_npz("A.npz", -J.tocsr()[free][:, free])
save_npz("B.npz", M.tocsr()[free][:, free])
