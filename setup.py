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


class BuildWithCMake(build_ext):  # type: ignore[misc]
    """BDDSTREAM_BUILD may name a build folder to go on from, which must be for this Python."""

    def build_extension(self, extension: Extension) -> None:
        folder = Path(os.environ.get("BDDSTREAM_BUILD", self.build_temp))
        if not (folder / "CMakeCache.txt").exists():
            subprocess.run(["cmake", "-S", ROOT, "-B", folder, "-DCMAKE_UNITY_BUILD=ON",
                            "-DBDDSTREAM_TESTS=OFF", "-DBDDSTREAM_PYTHON=ON",
                            f"-DPython3_EXECUTABLE={sys.executable}"], check=True)
        subprocess.run(["cmake", "--build", folder, "--target", "python_native",
                        "--parallel", str(os.cpu_count() or 1)], check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "python" / "bddstream" / target.name, target)


setup(version=VERSION, ext_modules=[Extension("bddstream._native", sources=[])],
      cmdclass={"build_ext": BuildWithCMake})
