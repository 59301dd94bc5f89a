"""Validating a large text stream, beside counting its words."""

from harness.model import Comparison, Job, Target
from harness.problems import rows_pipeline, touching

# Nodes of the largest intermediate result of rows N, and the row after which it is reached.
LARGEST = {11: (1_027_599, 7), 12: (4_938_578, 8)}


def targets(quick: bool) -> list[Target]:
    n = 11 if quick else 12
    nodes, row = LARGEST[n]
    setup = f"{rows_pipeline(n, '', row)} -o text.bdd"
    ours = Job("bddstat", 'bddstat "$INPUTS"/text.bdd', f"nodes {nodes}", setup=setup,
               answer="grep '^nodes ' stdout", warm_up=touching(128))
    peer = Job("wc -w", 'wc -w < "$INPUTS"/text.bdd', "", setup=setup,
               answer="tr ' ' '\\n' < \"$INPUTS\"/text.bdd | grep -c . | diff - stdout")
    return [Comparison("stat", ours, peer, goal=4)]
