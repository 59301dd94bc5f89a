"""A stream of 25 million nodes under a small cap, and a function with levels wider than the cap."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from harness.model import Comparison, Job, Runs, Study, Target
from harness.report import figure


def _code(bits: int, checks: int) -> str:
    return f'python3 "$ROOT"/bench/harness/families.py code-formula {bits} {checks}'


def _on_stream(checks: int, mib: int) -> list[Target]:
    words = 2 ** (64 - checks)
    setup = f"""{_code(64, checks)} | bddexpr -f - --binary -o code-{checks}.bdd
bddexpr 'x20 | x40' -o clause.bdd"""
    stream = f'"$INPUTS"/code-{checks}.bdd'
    # Any two variables of such a code are independent, and none is free.
    works = [("count", "bddcount {} >count", "cat count", words),
             ("and", 'bddstrm and {} "$INPUTS"/clause.bdd -b -o f', "bddcount f", words // 4 * 3),
             ("exists", "bddsubst --exists x32 {} -b -o f", "bddcount f", 2 * words)]
    rows: list[Target] = []
    for name, command, answer, count in works:
        ample = Job(f"{name} with no cap", command.format(stream), str(count), answer=answer,
                    setup=setup)
        for source, operand in ("file", stream), ("pipe", f"<(cat {stream})"):
            capped = replace(ample, name=f"{name} from a {source} in {mib}M", each_mib=mib,
                             command=command.format(f"{operand} --memory {mib}M"))
            rows.append(Comparison(f"large-{name}-{source}", capped, ample, goal=1 / 3))
    return rows


def _starts_with(count: int) -> Callable[[str], bool]:
    return lambda answer: answer.startswith(f"{count} ")


def _wide(sizes: list[tuple[int, int]]) -> Study:
    jobs = [Job(f"code-formula {bits} {checks} to a count",
                f"{_code(bits, checks)} | bddexpr -f - --memory 128M --binary -v 2>log -o f",
                _starts_with(2 ** (bits - checks)),
                answer="echo $(bddcount f --memory 1G) $(grep -o '[0-9]* nodes,' log | tail -1)",
                each_mib=128, seconds=900, disk_mib=40_000) for bits, checks in sizes]

    def report(runs: Runs, _: Path) -> str:
        lines = ["| job | nodes | seconds | ns a node | MiB | disk MiB |", "| --- " * 6 + "|"]
        for job in jobs:
            run = runs[job.name][0]
            nodes = int(run.answer.split()[1])
            figures = run.wall, run.wall * 1e9 / nodes, run.each_mib, run.disk_mib
            lines.append(f"| {job.name} | {nodes:,} | {' | '.join(map(figure, figures))} |")
        return "\n".join(lines)
    return Study("wide-levels", jobs, report, on_request=True, once=True)


def targets(quick: bool) -> list[Target]:
    if quick:
        return [*_on_stream(15, 8), _wide([(56, 14), (64, 17)])]
    return [*_on_stream(20, 32), _wide([(64, 20), (72, 24)])]
