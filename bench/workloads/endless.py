"""A stream of more than 2^32 nodes through a pipe, in small memory."""

from harness.model import Comparison, Job, Target


def targets(quick: bool) -> list[Target]:
    # With no table, the parity of n variables is a full tree of 2^n - 1 nodes. Two more go on top.
    n = 24 if quick else 32
    parity = " ^ ".join(f"x{level}" for level in range(3, n + 3))
    job = Job(f"2^{n} + 1 nodes through a pipe",
              f"bddexpr 'x1 & x2 & ({parity})' -q -t 0 -m 16M | bddstat -m 16M",
              f"nodes {2 ** n + 1}", answer="grep '^nodes ' stdout", seconds=3600, each_mib=16)
    return [Comparison("endless", job, on_request=True)]
