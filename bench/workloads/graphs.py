"""Frontier search: the paths across a grid, and the paths and reliabilities of public networks."""

import math
from pathlib import Path

from harness.model import DATA, Comparison, Job, Runs, Study, Target
from harness.problems import has_data, touching
from harness.report import failure, figure, table, wall
from workloads.python import FROM_PYTHON

# OEIS A007764, by the number of vertices on a side.
CORNER_PATHS = {
    12: 182413291514248049241470885236,
    13: 64528039343270018963357185158482118,
    14: 69450664761521361664274701548907358996488,
    18: 6344814611237963971310297540795524400449443986866480693646369387855336,
}

# A plain frontier search on one core, which builds a ZDD in memory about as quickly as TdZdd.
BASELINE = DATA.parent / "reference" / "frontier_trial.cpp"


def _make_grid(n: int) -> str:
    edges = f"$1 % {n} {{ print $1, $1 + 1 }} $1 <= {n * n - n} {{ print $1, $1 + {n} }}"
    return f"seq {n * n} | awk '{edges}' > grid{n}.txt"


def _corner_paths(n: int, mib: int, seconds: float = 300) -> Job:
    return Job(f"bddgraph paths, grid {n} in {mib}M",
               f'bddgraph paths --from 1 --to {n * n} --count -m {mib}M "$INPUTS"/grid{n}.txt',
               str(CORNER_PATHS[n]), setup=_make_grid(n), each_mib=mib, seconds=seconds)


def _baseline(n: int) -> Job | None:
    if not BASELINE.exists():
        return None
    build = 'c++ -std=c++20 -O3 -march=native "$DATA"/../reference/frontier_trial.cpp -o frontier'
    return Job(f"plain frontier search, grid {n}",
               f'"$INPUTS"/frontier 1 {n * n} zdd < "$INPUTS"/grid{n}.txt',
               lambda said: said.startswith("zdd: "), setup=f"{_make_grid(n)} && {build}",
               warm_up=touching(640))


def _graphset_paths(n: int) -> Job:
    def is_right(said: str) -> bool:
        start = f"{CORNER_PATHS[n]} in " + ("13803430 nodes" if n == 13 else "")
        return said.startswith(start) and said.endswith("within 128M")
    return Job(f"GraphSet.paths and len, grid {n} in 128M", f"{FROM_PYTHON} paths {n} 128M",
               is_right, warm_up=touching(640))


def _network_jobs(file: str, source: str, target: str, answers: list[str]) -> list[Job]:
    def job(what: str, arguments: str, wanted: str) -> Job:
        def is_right(said: str) -> bool:
            if wanted == "-":
                return 0 < float(said) < 1
            if "--count" in arguments:
                return said == wanted
            return math.isclose(float(said), float(wanted))
        return Job(f"bddgraph {file}, {what}",
                   f'bddgraph {arguments} -m 256M "$DATA"/graphs/{file}', is_right,
                   each_mib=256, seconds=60)
    return [job("paths", f"paths --from {source} --to {target} --count", answers[0]),
            job("two", f"connected --terminals {source},{target} --probability 0.9", answers[1]),
            job("all", "connected --probability 0.9", answers[2])]


def _networks() -> Study:
    lines = (DATA / "graphs/expected.tsv").read_text().splitlines()[1:]
    rows = [line.split("\t") for line in lines]
    jobs = [_network_jobs(row[0], row[1], row[2], row[3:6]) for row in rows]

    def report(runs: Runs, _: Path) -> str:
        titles = ["network", "paths, s", "two terminals, s", "all terminals, s",
                  "Graphillion's recorded seconds"]
        return table(titles, [[row[0], *(failure(runs[job.name]) or figure(wall(runs[job.name]))
                                         for job in three), row[6]]
                              for row, three in zip(rows, jobs)])
    return Study("networks", [job for three in jobs for job in three], report)


def targets(quick: bool) -> list[Target]:
    n, built = (12, 12) if quick else (14, 13)
    found: list[Target] = [
        Comparison("grid-paths", _corner_paths(n, 64), _baseline(n), goal=3),
        Comparison("graphset-paths", _graphset_paths(built), _baseline(built), goal=1.5),
        Comparison("wide-grid", _corner_paths(18, 256, seconds=7200), on_request=True)]
    return found + [_networks()] if has_data() else found
