"""The best solutions of a knapsack of 100 items, and all those within 5% of the best."""

from harness.model import DATA, Comparison, Job, Target
from harness.problems import has_data

_SETUP = f"python3 '{DATA.parent}/reference/workloads.py' knapsack 100 > knapsack.opb"
_SOLUTIONS = 'bddcnf -b "$INPUTS"/knapsack.opb'
_COSTS = '--costs "$INPUTS"/knapsack.opb'


def targets(quick: bool) -> list[Target]:
    if quick or not has_data():
        return []
    best = Job("a knapsack, ten best", f"{_SOLUTIONS} | bddsat --best 10 {_COSTS} --show-cost",
               "3713 3710 3706 3704 3702 3702 3702 3702 3702 3701",
               answer="cut -f2 stdout | tr -d - | xargs", setup=_SETUP)
    near = Job("a knapsack within 5%",
               f"{_SOLUTIONS} | bddsubst -b {_COSTS} --at-most -3528 | bddcount", "14400052377",
               setup=_SETUP)
    return [Comparison("knapsack-best", best), Comparison("knapsack-near", near)]
