"""An array multiplier against a tree multiplier: bddcec under a memory cap, and ABC's cec."""

from harness.model import Comparison, Job, Target
from harness.problems import make_mult, mult_file

ABC_SECONDS = 120


def targets(quick: bool) -> list[Target]:
    n = 6 if quick else 12
    tree = f'"$INPUTS"/tree{n}.v'
    setup = f'{make_mult(n)}; "$ROOT"/examples/circuits/tree_multiplier.sh {n} > tree{n}.v'
    ours = Job(f"bddcec on two {n}x{n} multipliers in 64M",
               f"bddcec --memory 64M {mult_file(n)} {tree}",
               f"equivalent: {2 * n} of {2 * n} outputs equal", answer="tail -1 stdout",
               setup=setup, each_mib=64)
    # ABC's own limits are lifted, so that it answers or runs until the harness ends it.
    abc = Job(f"ABC cec on two {n}x{n} multipliers",
              f'cp {mult_file(n)} array.bench; cp {tree} tree.v\n'
              'berkeley-abc -c "cec -T 100000 -C 100000000 array.bench tree.v"',
              lambda said: "Networks are equivalent" in said, setup=setup,
              seconds=ABC_SECONDS, may_give_up=True)
    return [Comparison("cec-multipliers", ours, abc)]
