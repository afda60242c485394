"""The processes that share a call: this one alone, or those of an mpi4py communicator."""

from __future__ import annotations

import sys
import threading
from typing import Any, Callable, TypeVar

from . import _core
from ._errors import Error, InputError, InputTypeError

T = TypeVar("T")

#: Held during each call that reaches Trilinos, which two threads must not use at once.
trilinos = threading.RLock()


class Ranks:
    """The methods are collective."""

    def __init__(self, comm: Any) -> None:
        self.comm = comm
        self.handle: int | None = None if comm is None else _handle_of(comm)

    def sum(self, count: int) -> int:
        return count if self.comm is None else int(self.comm.allreduce(count))

    def any(self, holds: bool) -> bool:
        return self.sum(int(holds)) > 0

    def together(self, work: Callable[[], T]) -> T:
        """Runs work that may raise on some ranks only, so that it raises on all or none."""
        if self.comm is None:
            return work()
        try:
            outcome = work()
        except Exception as error:
            self.comm.allgather((isinstance(error, ValueError), str(error)))
            raise
        for rank, failure in enumerate(self.comm.allgather(None)):
            if failure is not None:
                is_bad_input, message = failure
                raise (InputError if is_bad_input else Error)(f"on rank {rank}: {message}")
        return outcome


def _handle_of(comm: Any) -> int:
    # Importing mpi4py would start MPI, and whoever has a communicator has imported it.
    mpi = sys.modules.get("mpi4py.MPI")
    if mpi is None or not isinstance(comm, mpi.Intracomm):
        raise InputTypeError(f"comm must be an intracommunicator of mpi4py, not {comm!r}")
    if not mpi.Is_initialized() or mpi.Is_finalized():
        raise InputError("comm cannot be used: MPI is not running")
    if comm == mpi.COMM_NULL:
        raise InputError("comm is null")
    theirs, ours = (text.strip("\0 \n")
                    for text in (mpi.Get_library_version(), _core.mpi_library()))
    if theirs != ours:
        raise Error(f"mpi4py and rakes must use the same MPI, but have '{theirs}' and '{ours}'")
    return int(comm.py2f())
