"""Number streams: the product of two words, made and summed under a small cap."""

from dataclasses import replace

from harness.model import Comparison, Job, Target


def _product(bits: int, mib: int) -> list[Target]:
    """With all of a above all of b, each value of a has its own chain of `bits` nodes."""
    words = f"word(a0..a{bits - 1}) * word(b0..b{bits - 1})"
    total = (2**bits * (2**bits - 1) // 2) ** 2
    nodes = (bits + 1) * (2**bits - 1)
    stream = f'"$INPUTS"/product-{bits}.bdd'
    setup = f"bddexpr --number '{words}' --binary -o product-{bits}.bdd"
    works = [
        ("product", f"bddexpr --number '{words}' --binary {{0}} | bddtee f {{0}} | bddcount {{0}}",
         f"{total} {nodes}", "echo $(cat stdout) $(bddstat f | sed -n 's/^nodes //p')", ""),
        ("sum", f"bddcount {stream} {{0}}", str(total), "cat stdout", setup),
        ("add", f"bddstrm add {stream} <(cat {stream}) --binary {{0}} -o f", str(2 * total),
         "bddcount f", setup)]
    rows: list[Target] = []
    for name, command, expect, answer, prepare in works:
        ample = Job(f"number {name} with no cap", command.format(""), expect, answer=answer,
                    setup=prepare, seconds=900)
        capped = replace(ample, name=f"number {name} in {mib}M", each_mib=mib,
                         command=command.format(f"--memory {mib}M"))
        rows.append(Comparison(f"numbers-{name}", capped, ample, goal=1 / 3))
    return rows


def targets(quick: bool) -> list[Target]:
    return _product(15, 16) if quick else _product(20, 32)
