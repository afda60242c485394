"""Builds the module with the project's own CMake files, two folders up.

CMAKE_ARGS adds arguments for CMake, and CMAKE_BUILD_PARALLEL_LEVEL sets the number of jobs.
"""

import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parents[2]


def version() -> str:
    lists = ROOT / "CMakeLists.txt"
    text = lists.read_text(encoding="utf-8") if lists.is_file() else ""
    found = re.search(r"project\(rakes VERSION ([0-9.]+)", text)
    if not found:
        sys.exit("rakes builds only within its whole repository: install from a checkout, "
                 "from a git URL that ends in #subdirectory=src/python, or from a wheel.")
    return found[1]


def jobs() -> str:
    """As many as the project's scripts would run."""
    script = 'source "$0" && build_jobs'
    return subprocess.check_output(["bash", "-c", script, ROOT / "cmake/build.sh"],
                                   text=True).strip()


def cmake_arguments() -> list[str]:
    arguments = ["-DCMAKE_BUILD_TYPE=Release", "-DBUILD_SHARED_LIBS=OFF", "-DRAKES_BUILD_PYTHON=ON",
                 "-DRAKES_BUILD_PROGRAM=OFF", "-DRAKES_INSTALL=OFF",
                 f"-DPython_EXECUTABLE={sys.executable}"]
    if shutil.which("ninja"):
        arguments.append("-GNinja")
    if importlib.util.find_spec("pybind11"):
        import pybind11
        arguments.append(f"-Dpybind11_DIR={pybind11.get_cmake_dir()}")
    return arguments + shlex.split(os.environ.get("CMAKE_ARGS", ""))


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        if not shutil.which("cmake"):
            sys.exit("rakes needs CMake to build; docs/python.md lists what else it needs.")
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        # Beside the ordinary build folder, so that ccache sees the same relative paths.
        os.environ.setdefault("CCACHE_BASEDIR", str(ROOT))
        with tempfile.TemporaryDirectory(prefix="build-python-", dir=ROOT) as build:
            subprocess.check_call(["cmake", "-S", ROOT, "-B", build, *cmake_arguments()])
            subprocess.check_call(["cmake", "--build", build, "--target", "rakes_python",
                                   "--parallel", jobs()])
            name = f"_core{sysconfig.get_config_var('EXT_SUFFIX')}"
            shutil.copy(Path(build, "python", "rakes", name), target)


setup(version=version(), ext_modules=[Extension("rakes._core", sources=[])],
      cmdclass={"build_ext": BuildWithCMake})
