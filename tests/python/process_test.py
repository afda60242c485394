"""The module as a guest in a process: threads, signals, memory, MPI and the exit."""

import _thread
import ctypes
import gc
import importlib.util
import itertools
import os
import subprocess
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import rakes
from pencils import assert_same_set, brusselator, factors, operator, spectrum

A = brusselator()
EXAMPLES = Path(__file__).parents[2] / "examples" / "python"


def run(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_ctrl_c_from_another_thread_ends_a_run_that_would_not_end():
    # No Python runs in this thread during the call, so the other one runs only if the GIL is
    # released, and the signal is seen only if the module looks for it.
    steps = itertools.count()
    hopeless = brusselator(20000)

    def interrupt():
        while repr(steps) == "count(0)":
            pass
        _thread.interrupt_main()

    threading.Thread(target=interrupt, daemon=True).start()
    stop = map((-1).__eq__, steps).__next__
    with pytest.raises(KeyboardInterrupt):
        rakes.eigs(hopeless, 8, poles=[1e6], max_restarts=10**9, stop=stop)
    assert_same_set(rakes.eigs(A, 2).values, spectrum(A)[:2])


def test_calls_from_several_threads_take_turns():
    matrices = [brusselator(b=b) for b in (5, 5.2, 5.4, 5.6)]
    with ThreadPoolExecutor(4) as pool:
        for matrix, result in zip(matrices, pool.map(lambda A: rakes.eigs(A, 2), matrices)):
            assert_same_set(result.values, spectrum(matrix)[:2])


def test_a_call_keeps_nothing_of_the_caller():
    given, solver = operator(A), factors(A)
    references = [weakref.ref(given), weakref.ref(solver)]
    rakes.eigs(given, 2, shifted_solver=solver)
    del given, solver
    gc.collect()
    assert [reference() for reference in references] == [None, None]


@pytest.mark.skipif(not hasattr(ctypes.CDLL(None), "mallinfo2"), reason="needs glibc's count")
def test_calls_in_a_loop_do_not_grow_the_heap():
    class Heap(ctypes.Structure):
        _fields_ = [("counts", ctypes.c_size_t * 10)]

    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = Heap
    small = brusselator(20)

    def bytes_after(calls):
        for _ in range(calls):
            rakes.eigs(small, 2, sigma=2j, certify=False, dense="never", v0=np.arange(40))
            with pytest.raises(ZeroDivisionError):
                rakes.eigs(small, shifted_solver=lambda pole: 1 / 0)
        gc.collect()
        counts = mallinfo().counts
        return counts[4] + counts[7]  # mapped, and in use

    before = bytes_after(20)
    # One vector lost in each call would be 64,000 bytes.
    assert bytes_after(200) - before < 32000


def test_it_runs_without_mpi4py_and_in_forked_children_and_leaves_the_environment_alone():
    script = """if True:
        import multiprocessing, subprocess, sys, rakes
        def leading(x): return float(rakes.eigs([[x, 1], [0, -1]], 1, sigma=9).values[0].real)
        before = subprocess.check_output("env")
        assert leading(3) == 3 and "mpi4py" not in sys.modules
        assert subprocess.check_output("env") == before
        with multiprocessing.get_context("fork").Pool(2) as pool: print(pool.map(leading, [1, 2]))
        """
    assert run("-c", script) == "[1.0, 2.0]\n"


@pytest.mark.skipif(not importlib.util.find_spec("mpi4py"), reason="needs mpi4py")
def test_mpi4py_may_come_later_and_may_end_mpi():
    script = """if True:
        import rakes
        rakes.eigs([[1]], 1)
        from mpi4py import MPI
        print(rakes.eigs([[2]], 1, comm=MPI.COMM_WORLD).values[0].real)
        MPI.Finalize()
        try: rakes.eigs([[1]], 1)
        except rakes.Error as error: print(error)
        """
    assert run("-c", script) == "2.0\nMPI has been finalised, and cannot be started again\n"


def test_the_example_runs():
    assert "unstable" in run(os.fspath(EXAMPLES / "brusselator.py"))
