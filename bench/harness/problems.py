"""The standard problems: their right answers, and the jobs that several workloads share."""

from collections.abc import Callable
from dataclasses import replace

from harness.model import DATA, Job

QUEENS = '"$ROOT"/examples/queens/queens.sh'
QUEENS_SOLUTIONS = {8: 92, 9: 352, 10: 724, 11: 2680, 12: 14200, 13: 73712, 14: 365596,
                    15: 2279184}

# Prints the count of every output that `bddbuild -o out` made.
OUTPUT_COUNTS = 'cut -f3 out/outputs.tsv | while read -r file; do bddcount "out/$file"; done'

_BUDDY = "GLIBC_TUNABLES=glibc.malloc.hugetlb=1 buddy"
_BUDDY_ROWS_NODES = {11: 5_000_000, 12: 20_000_000, 13: 110_000_000}
_BUDDY_MULT_NODES = {11: 7_000_000, 12: 20_000_000, 13: 48_000_000, 14: 48_000_000}
_BUDDY_BYTES_PER_NODE = 20 + 6 * 24 / 64  # A node, and its share of the six caches.
_BUDDY_BYTES_WITH_LARGE_CACHE = 20 + 6 * 24 / 4


def make_mult(n: int) -> str:
    """A setup that makes mult_file(n)."""
    return f'"$ROOT"/examples/multiplier/multiplier.sh {n} > mult{n}.bench'


def mult_file(n: int) -> str:
    return f'"$INPUTS"/mult{n}.bench'


def mult_counts(n: int) -> Callable[[str], bool]:
    """Tests the counts of the product's bits: weighted, they give the sum of all products."""
    def are_right(answer: str) -> bool:
        counts = [int(word) for word in answer.split() if word.isdigit()]
        numbers = range(1 << n)
        top_bit = sum(max(0, (1 << n) + -(1 << 2 * n - 1) // a) for a in numbers[1:])
        total = sum(count << bit for bit, count in enumerate(counts))
        return len(counts) == 2 * n and counts[-1] == top_bit and total == sum(numbers) ** 2
    return are_right


def touching(mib: float) -> str:
    """A warm-up. A virtual machine is slow to hand out memory that it has not used lately."""
    return f"{_BUDDY} rows 1 {buddy_nodes_in(mib)}"


def _buddy(name: str, problem: str, nodes: int, expect: str | Callable[[str], bool]) -> Job:
    return Job(f"BuDDy {name}", f"{_BUDDY} {problem} {nodes}", expect,
               warm_up=touching(nodes * _BUDDY_BYTES_PER_NODE / (1 << 20)), seconds=600)


def buddy_rows(n: int) -> Job:
    nodes = _BUDDY_ROWS_NODES.get(n, 1_000_000)
    return _buddy(f"rows {n}", f"rows {n}", nodes, str(QUEENS_SOLUTIONS[n]))


def buddy_mult(n: int) -> Job:
    nodes = _BUDDY_MULT_NODES.get(n, 2_000_000)
    return replace(_buddy(f"mult {n}", f"circuit {mult_file(n)}", nodes, mult_counts(n)),
                   setup=make_mult(n))


def buddy_circuit(name: str, path: str, counts: str | Callable[[str], bool],
                  nodes: int = 4_000_000) -> Job:
    return _buddy(name, f"circuit {path}", nodes, counts)


def with_large_cache(job: Job) -> Job:
    """One of the jobs above with a cache entry for four nodes, for circuits that share much."""
    nodes = int(job.command.split()[-1])
    return replace(job, command=f"{job.command} large-cache",
                   warm_up=touching(nodes * _BUDDY_BYTES_WITH_LARGE_CACHE / (1 << 20)))


def buddy_capped(job: Job, mib: float, large_cache: bool = False) -> Job:
    """One of the jobs above, on a table that fits that memory and cannot grow."""
    command, _, ample = job.command.rpartition(" ")
    fitting = buddy_nodes_in(mib, large_cache)
    job = replace(job, command=f"{command} capped {min(fitting, int(ample))}")
    return with_large_cache(job) if large_cache else job


def buddy_nodes_in(mib: float, large_cache: bool = False) -> int:
    each = _BUDDY_BYTES_WITH_LARGE_CACHE if large_cache else _BUDDY_BYTES_PER_NODE
    return int(mib * (1 << 20) / each)


def row_stream(n: int, row: int, flags: str = "") -> str:
    return f"{QUEENS} row {n} {row} | bddexpr -f - {flags}"


def rows_pipeline(n: int, flags: str, last_row: int | None = None) -> str:
    """Prints the AND of the rows up to `last_row`, with a process for each AND."""
    filters = [f"bddstrm and - <({row_stream(n, row, flags)}) {flags}"
               for row in range(2, (last_row or n) + 1)]
    return " | ".join([row_stream(n, 1, flags), *filters])


def has_data() -> bool:
    """Whether the public circuits are at hand."""
    return (DATA / "expected.tsv").exists()


def published_counts(file: str) -> str:
    """The count of each output of a public circuit, one a line."""
    with open(DATA / "expected.tsv") as lines:
        row = next(line for line in lines if line.startswith(f"{file}\t"))
    return "\n".join(row.split()[2:])
