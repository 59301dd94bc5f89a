"""N queens in one command, and the public CNF files."""

import math
import re
from collections.abc import Callable

from harness.model import DATA, Comparison, Job, Target
from harness.problems import QUEENS, QUEENS_SOLUTIONS, buddy_rows, has_data

_SOLVERS = {"formula": "bddexpr -f", "cnf": "bddcnf"}


def _solve(form: str, n: int) -> str:
    return f'{_SOLVERS[form]} "$INPUTS"/queens{n}.{form} -m 64M -b'


def _setup(form: str, n: int) -> str:
    return f"{QUEENS} {form} {n} > queens{n}.{form}"


def _all_solutions(form: str, n: int) -> Job:
    return Job(f"queens {n} from {form} in 64M", f"{_solve(form, n)} -j 2",
               str(QUEENS_SOLUTIONS[n]), answer="bddcount stdout", setup=_setup(form, n),
               each_mib=64)


def _is_placement(line: str, n: int) -> bool:
    queens = [divmod(cell, n) for cell, value in enumerate(line) if value == "1"]
    lines = [(r, c, r + c, r - c) for r, c in queens]
    return len(queens) == n and all(len(set(direction)) == n for direction in zip(*lines))


def _first_solutions(n: int, count: int) -> Job:
    def are_right(answer: str) -> bool:
        lines = set(answer.split())
        return len(lines) == count and all(_is_placement(line, n) for line in lines)

    # The reader leaves early, and the closed pipe ends the search.
    command = f"{{ {_solve('formula', n)} || true; }} | bddsat -m 64M -n {count}"
    return Job(f"first {count} of queens {n} in 64M", command, are_right,
               setup=_setup("formula", n), each_mib=64)


def _has_logarithm(wanted: float) -> Callable[[str], bool]:
    return lambda answer: math.isclose(math.log10(float(answer)), wanted, rel_tol=1e-5)


def _cnf_file(name: str, expect: str | Callable[[str], bool]) -> Comparison:
    file = f'"$DATA"/cnf/{name}'
    weights = f"--weights {file}" if "track2" in name else ""
    job = Job(f"bddcnf {name}", f"bddcnf -m 1G -b {file}", expect,
              answer=f"bddcount {weights} stdout", seconds=60, each_mib=1024)
    return Comparison(f"cnf-files-{name}", job, on_request=True)


def _cnf_files() -> list[Target]:
    sources = (DATA / "SOURCES.md").read_text()
    counts = re.findall(r"^\| `cnf/(\S+\.dimacs)`[^|]*\| (\d+) ", sources, re.M)
    return [*(_cnf_file(name, count) for name, count in counts),
            _cnf_file("mc2024_track1_029.cnf", _has_logarithm(16.8941)),
            _cnf_file("mc2024_track2-random_029.cnf", _has_logarithm(13.5112))]


def targets(quick: bool) -> list[Target]:
    found: list[Target] = []
    for n in [11] if quick else [12, 13]:
        peer = buddy_rows(n)
        found += [Comparison(f"search-{n}-formula", _all_solutions("formula", n), peer, goal=30),
                  Comparison(f"search-{n}-cnf", _all_solutions("cnf", n), peer, goal=10)]
    found += [Comparison("first-solutions", _first_solutions(17, 1000), buddy_rows(11), goal=1),
              Comparison("queens14", _all_solutions("formula", 14), on_request=quick),
              Comparison("queens15", _all_solutions("formula", 15), on_request=True)]
    return found + (_cnf_files() if has_data() else [])
