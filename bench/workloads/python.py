"""The Python package: large functions under a cap, and the cost of one small operation."""

from harness.model import Comparison, Job, Target
from harness.problems import QUEENS_SOLUTIONS, buddy_rows, touching

# The package is beside the commands' folder.
FROM_PYTHON = ('PYTHONPATH="$(dirname "$(command -v bddstrm)")/../python" '
               '/usr/bin/python3 -B "$ROOT"/bench/programs/from_python.py')


def _capped(name: str, n: int, count: int) -> Job:
    return Job(f"{name} {n} from Python in 64M", f"{FROM_PYTHON} {name} {n} 64M",
               f"{count} within 64M", warm_up=touching(128))


def targets(quick: bool) -> list[Target]:
    n, bits = (9, 30) if quick else (12, 46)
    million = Job("a million small ANDs from Python", f"{FROM_PYTHON} small 1000000", "1")
    rows = _capped("rows", n, QUEENS_SOLUTIONS[n])
    return [Comparison("python-rows", rows, buddy_rows(n), goal=3),
            Comparison("python-hwb", _capped("hwb", bits, 2**(bits - 1))),
            Comparison("python-small", million)]
