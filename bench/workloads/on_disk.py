"""Reordering and queries under small caps, and the sweep's threads."""

import os
from dataclasses import replace

from harness.model import Comparison, Job, Target
from harness.problems import OUTPUT_COUNTS

# A command that runs its arguments with a limit on memory that counts the page cache too.
CONFINE = os.environ.get("BDDSTREAM_CONFINE", "")


def _on_pairs(n: int, name: str, command: str) -> Job:
    """a1 & b1 | a2 & b2 | ..., with all a's above all b's: 2^(n+1) - 2 nodes."""
    names = [f"{letter}{i}" for letter in "ab" for i in range(1, n + 1)]
    formula = " | ".join(f"a{i} & b{i}" for i in range(1, n + 1))
    setup = f"""bddexpr 'vars {", ".join(names)}; {formula}' -b -o pairs{n}.bdd
echo {" ".join(names[at ^ 1] for at in range(2 * n))} >exchanged{n}
echo {" ".join(reversed(names))} >reversed{n}"""
    return Job(f"pairs {n} in 16M: {name}", f'{command} "$INPUTS"/pairs{n}.bdd -m 16M -b -o f',
               str(4 ** n - 3 ** n), answer="bddcount f", setup=setup, each_mib=16)


def _reordering(n: int, sifted: int) -> list[Target]:
    copy = _on_pairs(n, "copy", "bddstrm copy")
    rows: list[Target] = [
        Comparison(f"reorder-{order}",
                   _on_pairs(n, order, f'bddsubst --order "$INPUTS"/{order}{n}'), copy, goal=goal)
        for order, goal in (("exchanged", 1 / 1.5), ("reversed", 1 / 4))]
    sift = _on_pairs(sifted, "sift", "bddsubst --sift")
    sift = replace(sift, answer="""[ "$(bddstat f | awk 'NR == 1 { print $2 }')" -lt 100 ]
bddcount f""")
    return [*rows, Comparison("reorder-sift", sift, _on_pairs(sifted, "copy", "bddstrm copy"),
                              goal=1 / 10)]


def _queries(checks: int, mib: int) -> list[Target]:
    code = f'python3 "$ROOT"/bench/harness/families.py code-formula 64 {checks}'
    stream = f'"$INPUTS"/words-{checks}.bdd'

    def query(command: str, expect: object, answer: str) -> Job:
        return Job(f"{command} on code 64 {checks} in {mib}M",
                   f"{CONFINE} {command} -m {mib}M {stream}", str(expect), answer=answer,
                   setup=f"{code} | bddexpr -f - -b -o words-{checks}.bdd", each_mib=mib)

    count = query("bddcount", 2 ** (64 - checks), "cat stdout")
    # A linear code holds the word of zeros, and each bit is 1 in half of its words.
    others = {"sample": query("bddsat --sample 10", 10, "sort -u stdout | wc -l"),
              "min": query("bddsat --min", "0" * 64, "cat stdout"),
              "marginals": query("bddcount --marginals", 0.5, "cut -f2 stdout | uniq")}
    return [Comparison(f"queries-{name}", job, count, goal=1 / 2.5) for name, job in others.items()]


def _threads(bits: int) -> list[Target]:
    def built(threads: int) -> Job:
        return Job(f"bddbuild hwb {bits} in 128M, -j {threads}",
                   f'bddbuild "$INPUTS"/w{bits}.bench --order input -m 128M -b -o out '
                   f"-j {threads}", str(2 ** (bits - 1)), answer=OUTPUT_COUNTS,
                   setup=f'python3 "$ROOT"/bench/harness/families.py hwb {bits} >w{bits}.bench')
    return [Comparison(f"threads-{threads}", built(threads), built(1), on_request=True)
            for threads in (2, 3, 8)]


def targets(quick: bool) -> list[Target]:
    if quick:
        return [*_reordering(17, 18), *_queries(15, 8), *_threads(38)]
    return [*_reordering(20, 22), *_queries(20, 64), *_threads(46)]
