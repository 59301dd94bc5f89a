"""Has CMake build the package's C++ module. All else that pip needs is in pyproject.toml."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup  # type: ignore[import]
from setuptools.command.build_ext import build_ext  # type: ignore[import]

ROOT = Path(__file__).resolve().parent
VERSION = re.findall(r"project\(bddstream VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]


def cmake(*arguments: object) -> None:
    if shutil.which("cmake") is None:
        sys.exit("bddstream is compiled with CMake, which is missing; run scripts/install-deps")
    jobs = {"CMAKE_BUILD_PARALLEL_LEVEL": str(len(os.sched_getaffinity(0)))}
    subprocess.run(["cmake", *map(str, arguments)], env=jobs | dict(os.environ), check=True)


class BuildWithCMake(build_ext):  # type: ignore[misc]
    """BDDSTREAM_BUILD may name a folder to go on from, which is configured for this Python."""

    def build_extension(self, extension: Extension) -> None:
        given = os.environ.get("BDDSTREAM_BUILD")
        folder = Path(given or self.build_temp)
        # Also in a used folder: the last try may have failed, or been for a Python that is gone.
        if not given or not (folder / "CMakeCache.txt").exists():
            cmake("-S", ROOT, "-B", folder, "-DCMAKE_UNITY_BUILD=ON", "-DBDDSTREAM_TESTS=OFF",
                  "-DBDDSTREAM_PYTHON=ON", f"-DPython3_EXECUTABLE={sys.executable}")
        cmake("--build", folder, "--target", "python_native")
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "python" / "bddstream" / target.name, target)


setup(version=VERSION, ext_modules=[Extension("bddstream._native", sources=[])],
      cmdclass={"build_ext": BuildWithCMake})
