"""Circuits whose BDDs outgrow a cap of 128M, built in input order, and two of them in 16M."""

import math
import os
import shlex
from dataclasses import dataclass, replace
from pathlib import Path

from harness.model import Comparison, Job, Runs, Study, Target
from harness.problems import (OUTPUT_COUNTS, QUEENS_SOLUTIONS, buddy_circuit, buddy_rows, has_data,
                              published_counts, with_large_cache)
from harness.report import figure, ratio


@dataclass(frozen=True)
class Problem:
    name: str
    make: str  # Writes the file in the current folder.
    counts: str

    @property
    def file(self) -> str:
        return self.name.replace(" ", "-") + (".txt" if "formula" in self.name else ".bench")


def _generated(member: str, count: int) -> Problem:
    problem = Problem(member, "", str(count))
    return replace(problem,
                   make=f'python3 "$ROOT"/bench/harness/families.py {member} > {problem.file}')


def _public(name: str) -> Problem:
    """As AND gates, so that both packages are given the same ones."""
    script = f"read {name}.blif; strash; short_names; write_bench -l {name}.bench"
    return Problem(name, f'cp "$DATA"/mcnc/{name}.blif . && berkeley-abc -c "{script}"',
                   published_counts(f"mcnc/{name}.blif"))


def _built(problem: Problem, mib: int = 128) -> Job:
    flags = f"--order input --memory {mib}M --binary"
    return Job(f"bddbuild {problem.name} in {mib}M",
               f'bddbuild "$INPUTS"/{problem.file} {flags} -o out', problem.counts,
               answer=OUTPUT_COUNTS, setup=problem.make, together_mib=mib)


def _formula(problem: Problem, mib: int) -> Job:
    return Job(f"bddexpr {problem.name} in {mib}M",
               f'bddexpr -f "$INPUTS"/{problem.file} --memory {mib}M --binary -o out.bdd',
               problem.counts, answer="bddcount out.bdd", setup=problem.make, together_mib=mib)


def _buddy(problem: Problem, nodes: int, shares_much: bool) -> Job:
    def is_close(answer: str) -> bool:  # BuDDy counts in floating point.
        got, wanted = answer.split(), problem.counts.split()
        return len(got) == len(wanted) and all(
            math.isclose(float(a), float(b)) for a, b in zip(got, wanted))
    job = buddy_circuit(problem.name, f'"$INPUTS"/{problem.file}', is_close, nodes)
    return replace(with_large_cache(job) if shares_much else job, setup=problem.make)


def _against_baseline(rows: list[Comparison]) -> list[Target]:
    """The same jobs by the commands in the folder $BDDSTREAM_BASELINE, such as a release's."""
    folder = os.environ.get("BDDSTREAM_BASELINE")
    if not folder:
        return []
    pairs = [Comparison(row.name.replace("beyond", "baseline"), row.ours,
                        replace(row.ours, name=f"baseline: {row.ours.name}",
                                command=f"PATH={shlex.quote(folder)}:$PATH {row.ours.command}"))
             for row in rows]
    return [*pairs, _mean("baseline-mean", pairs, "the baseline in geometric mean")]


def _mean(name: str, rows: list[Comparison], against: str) -> Study:
    def report(runs: Runs, _: Path) -> str:
        ratios = [ratio(runs[row.peer.name], runs[row.ours.name], lambda run: run.wall)
                  for row in rows if row.peer]
        mean = math.prod(ratios) ** (1 / len(ratios))
        return f"{figure(mean)}× {against}."
    return Study(name, [job for row in rows for job in row.jobs], report)


def targets(quick: bool) -> list[Target]:
    n, bits, checks = (10, 38, 15) if quick else (12, 46, 20)
    nodes = 4_000_000 if quick else 20_000_000
    hwb = _generated(f"hwb {bits}", 2 ** (bits - 1))
    circuits = [(hwb, True)]
    if not quick:
        circuits.append((_generated("ties 20", 304), False))
        circuits += [(_public(name), True) for name in ("dalu", "i10") if has_data()]
    rows = [Comparison("beyond-" + problem.name.split()[0], _built(problem),
                       _buddy(problem, nodes, shares_much), goal=2)
            for problem, shares_much in circuits]
    queens = _generated(f"rows {n}", QUEENS_SOLUTIONS[n])
    rows.append(Comparison("beyond-rows", _built(queens), buddy_rows(n), goal=2))

    # BuDDy does not finish the code, so that is held against its time for the queens.
    code = _generated(f"code 64 {checks}", 2 ** (64 - checks))
    formula = _generated(f"code-formula 64 {checks}", 2 ** (64 - checks))
    mean = _mean("beyond-mean", rows, "BuDDy in geometric mean where it finishes; the goal is 4×")
    return [*rows, mean, *_against_baseline(rows),
            Comparison("beyond-code", _built(code), buddy_rows(n), goal=1 / 1.5),
            Comparison("cramped-hwb", _built(hwb, 16), _built(hwb), goal=1 / 3),
            Comparison("cramped-code", _formula(formula, 16), _formula(formula, 128), goal=1 / 3)]
