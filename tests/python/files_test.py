import pytest
import scipy.io
import scipy.sparse as sparse

import rakes
from pencils import brusselator, mass, twisted


@pytest.mark.parametrize("matrix", [brusselator(5), twisted(brusselator(5))])
def test_a_file_from_scipy_reads_back_exactly(tmp_path, matrix):
    scipy.io.mmwrite(tmp_path / "A.mtx", matrix, precision=17)
    read = rakes.read_matrix(tmp_path / "A.mtx")
    assert read.format == "csr" and read.dtype == matrix.dtype and (read != matrix).nnz == 0
    assert rakes.read_pencil(str(tmp_path / "A.mtx"))[1] is None


def test_so_do_its_archives_and_its_matlab_files(tmp_path):
    A, B = twisted(brusselator(5)), mass(10)
    sparse.save_npz(tmp_path / "A.npz", A)
    scipy.io.savemat(tmp_path / "both.mat", {"K": A, "M": B})
    read = rakes.read_pencil(tmp_path / "A.npz", tmp_path / "both.mat:M")
    assert (read[0] != A).nnz == (read[1] != B).nnz == 0


def test_a_triangle_warns_at_the_call_unless_its_storage_is_named(tmp_path):
    path = tmp_path / "B.txt"
    half = sparse.tril(mass(50))
    path.write_text("".join(f"{i} {j} {x}\n" for i, j, x in zip(half.row, half.col, half.data)))
    with pytest.warns(rakes.RakesWarning, match="triangle") as caught:
        rakes.read_matrix(path)
    assert caught[0].filename == __file__
    assert (rakes.read_matrix(path, storage="symmetric") != mass(50)).nnz == 0


def test_bad_files_are_value_errors(tmp_path):
    scipy.io.mmwrite(tmp_path / "A.mtx", mass(4))
    scipy.io.mmwrite(tmp_path / "B.mtx", mass(5))
    with pytest.raises(ValueError, match="sizes differ"):
        rakes.read_pencil(tmp_path / "A.mtx", tmp_path / "B.mtx")
    with pytest.raises(ValueError, match="missing"):
        rakes.read_matrix(tmp_path / "missing\udcff")
    with pytest.raises(ValueError, match="hermitian"):
        rakes.read_matrix(tmp_path / "A.mtx", storage="upper")
    with pytest.raises(TypeError, match="must be a path"):
        rakes.read_matrix(3)
