"""Two workers against one, and a projection to many from the measured times of slices."""

import heapq
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from harness import problems
from harness.model import Comparison, Job, Runs, Study, Target
from harness.report import figure, table, wall

WORKERS = (16, 256, 4096)

# ./timed COMMAND... notes whether the command is a slice or a join, and when it starts and ends.
MAKE_TIMER = r"""cat > timed <<END
#!/bin/bash
[[ \$* == *bddjoin* ]] && kind=join || kind=slice
start=\$EPOCHREALTIME
"\$@" && echo \$kind \$start \$EPOCHREALTIME >> "$PWD/times"
END
chmod +x timed
"""


def _queens(n: int, workers: int) -> Job:
    return Job(f"queens {n}, -j {workers}",
               f'bddexpr -f "$INPUTS"/queens{n} -b -m 256M -j {workers}',
               str(problems.QUEENS_SOLUTIONS[n]), "bddcount stdout",
               f"{problems.QUEENS} formula {n} > queens{n}")


def _mult(n: int, workers: int) -> Job:
    return Job(f"mult {n}, -j {workers}",
               f"bddbuild {problems.mult_file(n)} --order input -b -m 256M -j {workers} -o out",
               problems.mult_counts(n), problems.OUTPUT_COUNTS, problems.make_mult(n))


def _timed(whole: Job, slices: int, command: str) -> Job:
    """`command` makes what `whole` does. Its answer is followed by the times of its parts."""
    def is_right(answer: str) -> bool:
        return whole.accepts(answer.partition("\ntimes\n")[0])
    return replace(whole, name=f"{whole.name}, in {slices} slices", command=MAKE_TIMER + command,
                   expect=is_right, answer=f"{whole.answer}; echo times; cat times", seconds=900)


def _queens_slices(n: int, slices: int) -> Job:
    return _timed(_queens(n, 1), slices, f"""
        for i in $(seq {slices}); do
          ./timed bddexpr -f "$INPUTS"/queens{n} -b -m 256M -j 1 --slice $i/{slices} -o $i.bdd
        done
        ./timed bddjoin -b -m 256M *.bdd""")


def _mult_slices(n: int, slices: int) -> Job:
    whole = _mult(n, 1)
    return _timed(whole, slices, f'{whole.command} --slices {slices} --run-with "$PWD/timed"')


def _seconds(answer: str, kind: str) -> list[float]:
    lines = [line.split() for line in answer.splitlines() if line.startswith(kind)]
    return [float(end) - float(start) for _, start, end in lines]


def _makespan(seconds: Sequence[float], workers: int) -> float:
    """Each job in turn goes to the first worker that is free, as under make or Slurm."""
    free_at = [0.0] * workers
    for duration in seconds:
        heapq.heapreplace(free_at, free_at[0] + duration)
    return max(free_at)


def _projection(whole: Job, sliced: Job) -> Callable[[Runs, Path], str]:
    def report(runs: Runs, _: Path) -> str:
        alone = wall(runs[whole.name])
        slices, joins = (_seconds(runs[sliced.name][0].answer, kind) for kind in ("slice", "join"))
        rows = []
        for workers in WORKERS:
            making, joining = _makespan(slices, workers), _makespan(joins, workers)
            rows.append([f"{len(slices):,}", f"{workers:,}", figure(making), figure(joining),
                         f"{figure(alone / making)}×", f"{figure(alone / (making + joining))}×"])
        return (f"**A projection, not a measurement.** One worker took {figure(alone)} s without "
                "slices. Each slice and join was timed alone on this machine; the scheduler, the "
                "network and a shared disk are taken to cost nothing.\n\n"
                + table(["slices", "workers", "slices s", "join s", "speed-up, unjoined",
                         "speed-up, joined"], rows))
    return report


def targets(quick: bool) -> list[Target]:
    found: list[Target] = []
    for name, n, whole, in_slices in [("queens", 11 if quick else 14, _queens, _queens_slices),
                                      ("mult", 9 if quick else 14, _mult, _mult_slices)]:
        alone = whole(n, 1)
        found.append(Comparison(f"workers-{name}", whole(n, 2), alone, goal=1.8))
        for slices in (16,) if quick else (256, 4096):
            sliced = in_slices(n, slices)
            found.append(Study(f"projection-{slices}-{name}", [alone, sliced],
                               _projection(alone, sliced), on_request=True, once=True))
    return found
