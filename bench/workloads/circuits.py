"""Circuits with bddbuild. On request, its methods beside their papers."""

import math
from pathlib import Path

from harness.model import DATA, Comparison, Job, Runs, Study, Target
from harness.problems import (OUTPUT_COUNTS, buddy_mult, has_data, make_mult, mult_counts,
                              mult_file)
from harness.report import failure, figure, table

# Shared nodes of all outputs after ABC's collapse.
ABC_NODES = {"c432": 1245, "c499": 29593, "c880": 5225, "c1355": 29593, "c1908": 6353,
             "c2670": 3979, "c3540": 23874, "c5315": 2622, "c7552": 62718}

# Minato, Ishiura and Yajima, all nets under dynamic weight assignment: Table 1, with all
# attributed edges, and Table 3, with input inverters, without and with truth-table leaves.
PAPER_NODES = {"c432": (89338, 103998, 103954), "c499": (36862, 36986, 36934),
               "c880": (30548, 30903, 30899), "c1355": (119201, 119465, 119412),
               "c1908": (39373, 39533, 39517), "c5315": (40306, 41542, 41538)}
PAPER_FLAGS = ("--edges shift", "--edges invert", "--edges invert --table-leaves")

SIFTED = ("i10", "apex5", "pair")
NODES = "awk '$1 == \"nodes\" { print $2 }' stdout"


def _expected_counts(*circuits: str) -> list[str]:
    lines = (DATA / "expected.tsv").read_text().splitlines()
    counts = {line.split("\t")[0]: line.split("\t")[-1].split() for line in lines}
    return [count for name in circuits for count in counts[f"iscas85/{name}.bench"]]


def _multiplier(n: int) -> Comparison:
    ours = Job(f"bddbuild mult {n} in 128M",
               f"bddbuild {mult_file(n)} --order input --memory 128M -o out", mult_counts(n),
               answer=OUTPUT_COUNTS, setup=make_mult(n), together_mib=128)
    return Comparison("truth-tables", ours, buddy_mult(n), goal=2)


def _iscas() -> Comparison:
    each = f"for c in {' '.join(ABC_NODES)}; do"
    counts = _expected_counts(*ABC_NODES)
    ours = Job("bddbuild ISCAS'85", f'{each} bddbuild "$DATA/iscas85/$c.bench" -o $c/out; done',
               lambda answer: answer.split() == counts,
               answer=f"{each} (cd $c; {OUTPUT_COUNTS}); done")
    abc = Job("ABC collapse ISCAS'85",
              f'{each} cp "$DATA/iscas85/$c.bench" .\n'
              'berkeley-abc -c "read $c.bench; collapse; print_stats"; done',
              lambda answer: answer.count("bdd ") == len(ABC_NODES))
    return Comparison("iscas85", ours, abc, goal=1)


def _c6288() -> Comparison:
    counts = _expected_counts("c6288")
    ours = Job("bddbuild c6288 in 256M",
               'bddbuild "$DATA"/iscas85/c6288.bench --memory 256M -o out',
               lambda answer: answer.split() == counts, answer=OUTPUT_COUNTS, together_mib=256,
               seconds=1200)
    return Comparison("c6288", ours, buddy_mult(14), goal=1 / 7, on_request=True)


def _node_count(circuit: str, flags: str) -> Job:
    return Job(f"{Path(circuit).stem} {flags}".strip(),
               f'bddbuild "$DATA"/{circuit} {flags} --binary --report -o out', str.isdigit,
               answer=NODES)


def _nodes(job: Job, runs: Runs) -> str:
    return failure(runs[job.name]) or f"{int(runs[job.name][0].answer):,}"


def _orders() -> Study:
    jobs = {name: _node_count(f"iscas85/{name}.bench", "") for name in ABC_NODES}

    def report(runs: Runs, _: Path) -> str:
        rows = [[name, _nodes(job, runs), f"{ABC_NODES[name]:,}"] for name, job in jobs.items()]
        if not any(failure(runs[job.name]) for job in jobs.values()):
            ratios = [int(runs[job.name][0].answer) / ABC_NODES[name] for name, job in jobs.items()]
            rows.append(["geometric mean", figure(math.prod(ratios) ** (1 / len(ratios))), "1"])
        return table(["circuit", "nodes, default order", "ABC"], rows)
    return Study("orders", list(jobs.values()), report, on_request=True, once=True)


def _weights() -> Study:
    jobs = {name: [_node_count(f"iscas85/{name}.bench", f"--order weight --all-nets {flags}")
                   for flags in PAPER_FLAGS] for name in PAPER_NODES}

    def report(runs: Runs, _: Path) -> str:
        rows = [[name, *(f"{_nodes(job, runs)} ({paper:,})"
                         for job, paper in zip(jobs[name], PAPER_NODES[name]))] for name in jobs]
        return table(["nodes (the paper's)", *PAPER_FLAGS], rows)
    return Study("weights", [job for row in jobs.values() for job in row], report,
                 on_request=True, once=True)


def _sifting(circuit: str) -> Comparison:
    restore, swap = (_node_count(f"mcnc/{circuit}.blif", f"--order dfs --sift --sift-return {way}")
                     for way in ("restore", "swap"))
    return Comparison(f"sifting-{circuit}", restore, swap, on_request=True)


def targets(quick: bool) -> list[Target]:
    ours: list[Target] = [_multiplier(11 if quick else 13)]
    if has_data():
        ours += [_iscas(), _c6288(), _orders(), _weights(), *map(_sifting, SIFTED)]
    return ours
