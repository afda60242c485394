#!/usr/bin/env bash
# Writes tests/io/fixtures again, with the tools whose files they stand for: SciPy, h5py, pandas,
# openpyxl, Octave, R and FreeFEM. A file whose name starts with real_ holds the matrix A below, and
# one with complex_ holds (1 + 0.5i) A. PYTHON names the interpreter.
set -euo pipefail
# shellcheck source=cmake/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../cmake/build.sh"
install_packages "${fixture_packages[@]}"
cd "$root/tests/io/fixtures"

"${PYTHON:-python3}" - <<'PYTHON'
import h5py, numpy as np, pandas as pd, scipy.io, scipy.sparse as sp

A = np.array([[1.5, 0, 3, 0], [-2.25, 40, 0, 0], [0, 0.1, 0, -7], [0, 0, 1234.5, 1e-20]])
Z = A * (1 + 0.5j)
S = sp.coo_matrix(A)

for form in ("csr", "csc", "coo", "dia"):
    sp.save_npz(f"real_{form}.npz", S.asformat(form))
sp.save_npz("real_bsr.npz", S.tobsr((2, 1)))
sp.save_npz("complex_stored.npz", sp.csr_matrix(Z), compressed=False)
np.save("real_rows.npy", A)
np.save("complex_columns_big_endian.npy", np.asfortranarray(Z).astype(">c16"))
np.save("integers.npy", np.array([[1, -2], [3, 4]], dtype=np.int16))
np.save("single.npy", A.astype(np.float32))
np.savez("pencil.npz", A=A, B=Z, nu=0.5)
np.savez("pickled.npz", A=S)

scipy.io.savemat("real_scipy.mat", {"nu": 0.5, "A": S, "x": np.ones((4, 1)), "note": "text"})
scipy.io.savemat("version_4.mat", {"A": S}, format="4")
scipy.io.savemat("complex_dense.mat", {"Z": Z})


def set_class(node, name):
    """MATLAB's string is of the kind that ends in NUL, but leaves no room for one."""
    text = h5py.h5t.C_S1.copy()
    text.set_size(len(name))
    attribute = h5py.h5a.create(node.id, b"MATLAB_class", text, h5py.h5s.create(h5py.h5s.SCALAR))
    attribute.write(np.array(name), mtype=text)


def write_7_3(group, name, matrix):
    """In the layout of MATLAB's save -v7.3."""
    def values(x):
        return np.rec.fromarrays([x.real, x.imag], names="real,imag") if np.iscomplexobj(x) else x
    if sp.issparse(matrix):
        matrix, node = matrix.tocsc(), group.create_group(name)
        node.attrs["MATLAB_sparse"] = np.uint64(matrix.shape[0])
        node["jc"] = matrix.indptr.astype("u8")
        if name == "huge":
            node.create_dataset("data", (10**8,), "f8", chunks=True)
            node.create_dataset("ir", (10**8,), "u8", chunks=True)
        else:
            node["data"], node["ir"] = values(matrix.data), matrix.indices.astype("u8")
    else:
        node = group.create_dataset(name, data=values(matrix.T), compression="gzip")
    set_class(node, b"double")


for path, variables in {"real_7_3.mat": {"A": S}, "huge_7_3.mat": {"Problem.huge": S},
                        "pencil_7_3.mat": {"A": A, "B": sp.csc_matrix(Z), "Problem.A": S}}.items():
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, matrix in variables.items():
            group, _, field = name.rpartition(".")
            if group:
                set_class(file.create_group(group), b"struct")
            write_7_3(file[group or "/"], field, matrix)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")

T = pd.DataFrame({"row": S.row, "col": S.col, "data": S.data})
T.to_csv("real_pandas.csv")
T.to_csv("real_pandas.tsv", sep="\t")
T.assign(data=S.data * (1 + 0.5j)).to_csv("complex_pandas.csv", index=False)
pd.DataFrame(T.to_numpy()).to_csv("real_pandas_numbered.csv")
pd.DataFrame(A).to_csv("real_pandas_dense.csv")
pd.DataFrame(A).to_csv("real_pandas_dense_no_index.csv", index=False)
pd.DataFrame(A).to_csv("real_pandas_dense_no_header.csv", header=False, sep=";", decimal=",")
np.savetxt("complex_numpy_dense.txt", Z)
np.savetxt("real_numpy_header.csv", np.c_[S.data, S.col, S.row], delimiter=",", header="v,j,i")
with pd.ExcelWriter("real_pandas.xlsx") as book:
    pd.DataFrame({"Notes": ["Re = 100"]}).to_excel(book, sheet_name="Notes", index=False)
    T.to_excel(book)
with pd.ExcelWriter("pencil.xlsx") as book:
    pd.DataFrame(A).to_excel(book, sheet_name="A", startrow=2, startcol=1)
    T.assign(imag=S.data / 2).to_excel(book, sheet_name="B & co", index=False)
PYTHON

octave --no-gui --quiet --no-history --eval '
A = sparse([1.5 0 3 0; -2.25 40 0 0; 0 0.1 0 -7; 0 0 1234.5 1e-20]);
B = A * (1 + 0.5i);
Problem = struct("name", "text", "notes", {{1, 2}}, "A", A);
D = int8([1 -2; 3 4]);
save -v6 complex_octave_6.mat B
save -v7 real_octave_7.mat A
save -v7 real_struct.mat Problem
save -v7 pencil.mat A B Problem D
save -text complex_octave.txt B'

Rscript -e '
A <- rbind(c(1.5, 0, 3, 0), c(-2.25, 40, 0, 0), c(0, 0.1, 0, -7), c(0, 0, 1234.5, 1e-20))
at <- which(A != 0, arr.ind = TRUE)
entries <- data.frame(i = at[, 1], j = at[, 2], x = A[at])
write.csv(entries, "real_r.csv")
write.csv2(entries, "real_r_decimal_comma.csv")
write.table(entries, "real_r.txt")
write.table(entries, "real_r_unquoted.tsv", quote = FALSE, sep = "\t")
write.csv(A, "real_r_dense.csv")
write.table(A * (1 + 0.5i), "complex_r_dense.txt")'

script=$(mktemp --suffix .edp)
trap 'rm "$script"' EXIT
cat >"$script" <<'FREEFEM'
real[int, int] D = [[1.5, 0, 3, 0], [-2.25, 40, 0, 0], [0, 0.1, 0, -7], [0, 0, 1234.5, 1e-20]];
matrix A = D;
matrix<complex> Z = A;
Z = (1 + 0.5i) * Z;
A.COO;
Z.CSR;
{ ofstream file("real_freefem_coo.txt"); file << A; }
{ ofstream file("complex_freefem_morse.txt"); file << Z; }
FREEFEM
FreeFem++-nw -v 0 "$script"
