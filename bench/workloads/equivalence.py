"""bddcec on two multipliers under a memory cap, against ABC's cec, and on ever larger netlists."""

from harness.model import Comparison, Job, Target
from harness.problems import make_mult, mult_file

ABC_SECONDS = 120


def _datapath(gates: int) -> Job:
    files = f'"$INPUTS"/datapath{gates}.bench "$INPUTS"/datapath{gates}.v'
    make = f'"$ROOT"/bench/programs/datapath.py {gates}'
    return Job(f"bddcec on a netlist of {gates:,} gates", f"bddcec -q {files}",
               lambda said: said.startswith("equivalent"), answer="tail -1 stdout",
               setup=f"{make} bench > datapath{gates}.bench; {make} verilog > datapath{gates}.v")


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
    gates = 2_000 if quick else 100_000
    return [Comparison("cec-multipliers", ours, abc),
            Comparison("cec-growth", _datapath(10 * gates), _datapath(gates), goal=1 / 15)]
