"""Quantifying a middle variable of a multiplier's largest output, in little memory and in ample."""

from harness.model import Comparison, Job, Target
from harness.problems import make_mult, mult_file


def targets(quick: bool) -> list[Target]:
    n, mib = (11, 12) if quick else (13, 32)
    # The answer to match is the OR of the two cofactors, which takes no quantification.
    setup = f"""{make_mult(n)}
bddbuild -q --order input {mult_file(n)} -o product
mv "product/out/$(ls -S product/out | sed -n 1p)" largest.bdd
rm -r product
bddstrm or <(bddsubst --set x{n}=0 largest.bdd) <(bddsubst --set x{n}=1 largest.bdd) -o either.bdd
"""
    command = f'bddsubst --exists x{n} "$INPUTS"/largest.bdd -o result.bdd'
    answer = 'bddcmp result.bdd "$INPUTS"/either.bdd && echo equal'
    capped = Job(f"exists on mult {n} in {mib}M", f"{command} --memory {mib}M", "equal",
                 answer=answer, setup=setup, each_mib=mib)
    ample = Job(f"exists on mult {n} in memory", command, "equal", answer=answer, setup=setup)
    return [Comparison("exists-mult", capped, ample)]
