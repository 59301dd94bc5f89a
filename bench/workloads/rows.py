"""N queens as a pipeline of AND filters, one for each row."""

from harness.model import Comparison, Job, Target
from harness.problems import QUEENS_SOLUTIONS, buddy_rows, rows_pipeline, touching


def _pipeline(n: int, mib: int | None) -> Job:
    flags = f"-b -m {mib}M" if mib else "-b"
    return Job(f"rows {n} through pipes" + (f" in {mib}M" if mib else ""),
               rows_pipeline(n, flags), str(QUEENS_SOLUTIONS[n]), answer="bddcount stdout",
               warm_up=touching(640), each_mib=mib)


def targets(quick: bool) -> list[Target]:
    n = 10 if quick else 12
    return [Comparison("pipes", _pipeline(n, None), buddy_rows(n), goal=4.5),
            Comparison("pipes-64M", _pipeline(n, 64), buddy_rows(n), goal=2.5)]
