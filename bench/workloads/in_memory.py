"""libsbdd on BuDDy's own sequence of operations, and the same with its other edges."""

from harness.model import Comparison, Job, Target
from harness.problems import (QUEENS_SOLUTIONS, buddy_mult, buddy_rows, make_mult, mult_counts,
                              mult_file, touching)


def _rows(n: int, kind: str) -> Job:
    return Job(f"libsbdd rows {n}, {kind}", f"sbdd rows {n} {kind}", str(QUEENS_SOLUTIONS[n]),
               warm_up=touching(256))


def _mult(n: int, kind: str) -> Job:
    return Job(f"libsbdd mult {n}, {kind}", f"sbdd circuit {mult_file(n)} {kind}", mult_counts(n),
               setup=make_mult(n), warm_up=touching(256))


def targets(quick: bool) -> list[Target]:
    n = 9 if quick else 12
    found: list[Target] = [
        Comparison("in-memory-rows", _rows(n, "negate"), buddy_rows(n), goal=1.5),
        Comparison("in-memory-mult", _mult(n, "negate"), buddy_mult(n), goal=1.5)]
    for kind in ("none", "invert", "shift", "leaves"):
        found += [Comparison(f"edges-{kind}-{name}", job(n, kind), job(n, "negate"),
                             on_request=True)
                  for name, job in (("rows", _rows), ("mult", _mult))]
    return found
