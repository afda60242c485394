"""Runs the blocks of one page of the manual as they are written; pages.py has the convention.

    python3 tests/docs/run_page.py docs/tutorial.md [--build FOLDER] [--show]

The blocks run in the page's order, in a scratch copy of a built checkout: those of `sh` in one
shell, and those of `python` in this process, in the shell's folder. So use the Python for which the
package was built. Without the package the run stops at the first block that needs it, with the exit
code 77, which means skipped.
"""
import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path
from typing import Any

from pages import ROOT, Block, read_page

SKIPPED = 77


class Shell:
    """One bash, which keeps its variables and its folder from block to block."""

    def __init__(self, scratch: Path):
        self.script = scratch / "block.sh"
        self.process = subprocess.Popen(["bash", "-euo", "pipefail"], text=True, bufsize=1,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def run(self, code: str, printed: Path) -> bool:
        assert self.process.stdin and self.process.stdout
        self.script.write_text(code, encoding="utf-8")
        script, log = shlex.quote(str(self.script)), shlex.quote(str(printed))
        self.process.stdin.write(f"source {script} </dev/null >{log} 2>&1; pwd\n")
        folder = self.process.stdout.readline().rstrip("\n")
        if folder:
            os.chdir(folder)
        return bool(folder)


def run_python(code: str, names: dict[str, Any], printed: Path) -> bool:
    saved = {stream: os.dup(stream) for stream in (1, 2)}
    with printed.open("w") as log:
        for stream in saved:
            os.dup2(log.fileno(), stream)
    try:
        exec(code, names)
        return True
    except (Exception, SystemExit):
        traceback.print_exc()
        return False
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
        for stream, copy in saved.items():
            os.dup2(copy, stream)
            os.close(copy)


def enter_checkout(scratch: Path, build: Path) -> None:
    """The copy has no cmake/, so a block cannot start a build by accident."""
    checkout, tools = scratch / "checkout", scratch / "tools"
    for folder in ("examples", "tests"):
        shutil.copytree(ROOT / folder, checkout / folder)
    (checkout / "build").mkdir()
    for folder in ("bin", "examples", "python", "tests"):
        (checkout / "build" / folder).symlink_to(build / folder)

    launch = [str(ROOT / "tests/support/launch.sh")]
    mpirun = shutil.which(os.environ.get("MPIEXEC", "mpirun")) or "false"
    tools.mkdir()
    for name, words in {"mpirun": launch + [mpirun], "python3": [sys.executable]}.items():
        (tools / name).write_text(f'#!/bin/sh\nexec {shlex.join(words)} "$@"\n')
        (tools / name).chmod(0o755)
    os.environ["PATH"] = f"{tools}:{build / 'bin'}:{os.environ['PATH']}"
    os.environ["PYTHONPATH"] = str(build / "python")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    sys.path[:0] = ["", str(build / "python")]
    os.chdir(checkout)


def needs_python(block: Block) -> bool:
    return block.language == "python" or "python3 " in block.text


def run_blocks(arguments: argparse.Namespace, blocks: list[Block], scratch: Path) -> int:
    has_package = any((arguments.build / "python/rakes").glob("*.so"))
    if not arguments.in_place:
        enter_checkout(scratch, arguments.build)
    shell, names = Shell(scratch), {"__name__": "__main__"}
    log, printed = scratch / "printed", None
    wanted = ("run by", arguments.marked) if arguments.marked else ("run", "")
    count = 0
    for block in blocks:
        place = f"{arguments.page}:{block.line}"
        if block.kind == "output" and printed is not None:
            pattern = ".*".join(map(re.escape, block.lines[0].rstrip().split("...")))
            if not any(re.fullmatch(pattern, line.rstrip()) for line in printed.splitlines()):
                print(f"{place}: the first line is not among these:\n{printed}")
                return 1
        elif (block.kind, block.path) == wanted:
            if needs_python(block) and not has_package and not arguments.in_place:
                print(f"{place}: skipped from here, as the Python package is not built")
                return SKIPPED
            is_done = (run_python(block.text, names, log) if block.language == "python"
                       else shell.run(block.text, log))
            printed = log.read_text(encoding="utf-8", errors="replace")
            if arguments.show or not is_done:
                print(f"{place}: {'ran' if is_done else 'FAILED'}\n{block.text}\n{printed}",
                      flush=True)
            if not is_done:
                return 1
            count += 1
        else:
            printed = None
    print(f"{arguments.page}: {count} blocks ran")
    return 1 if arguments.marked and count == 0 else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("page", type=Path)
    parser.add_argument("--build", type=lambda name: Path(name).resolve(), default=ROOT / "build")
    parser.add_argument("--show", action="store_true", help="print what each block prints")
    parser.add_argument("--marked", metavar="PATH", help="run the blocks `run by PATH` instead")
    parser.add_argument("--in-place", action="store_true", help="here, and not in a scratch copy")
    arguments = parser.parse_args()
    blocks = read_page(arguments.page).blocks
    with tempfile.TemporaryDirectory() as scratch:
        return run_blocks(arguments, blocks, Path(scratch))


if __name__ == "__main__":
    sys.exit(main())
