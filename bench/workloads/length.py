"""The same AND under the same cap, on streams ten times as long."""

from collections.abc import Sequence
from pathlib import Path

from harness.model import Job, Runs, Study, Target
from harness.problems import row_stream, rows_pipeline
from harness.report import figure, table, wall

ROW = 7
GOAL = 1.3


def _placements(n: int, rows: int, columns: int = 0, left: int = 0, right: int = 0) -> int:
    """The ways to put queens on the first rows, by plain backtracking."""
    free = [1 << c for c in range(n) if not (columns | left | right) >> c & 1]
    if rows == 1:
        return len(free)
    return sum(_placements(n, rows - 1, columns | q, (left | q) << 1, (right | q) >> 1)
               for q in free)


def _job(n: int, cap: int) -> Job:
    flags = f"-b -m {cap}M"
    board, row = f'"$INPUTS"/board{n}.bdd', f'"$INPUTS"/next{n}.bdd'
    return Job(
        f"row {ROW} of {n} queens in {cap}M", f"bddstrm and {board} {row} {flags}",
        setup=f"{rows_pipeline(n, flags, ROW - 1)} -o {board}\n"
              f"{row_stream(n, ROW, flags)} -o {row}",
        answer=f"bddexpr 'atmost(0, x{ROW * n + 1}..x{n * n})' | bddstrm and stdout - | bddcount\n"
               "bddstat stdout | sed -n 's/^nodes //p'",
        expect=lambda answer: answer.split()[0] == str(_placements(n, ROW)), each_mib=cap)


def _growth(pair: Sequence[float]) -> str:
    return f"{figure(pair[1] / pair[0])}×"


def targets(quick: bool) -> list[Target]:
    jobs = [_job(n, 16) for n in ((10, 12) if quick else (11, 13))]

    def report(runs: Runs, _: Path) -> str:
        nodes = [int(runs[job.name][0].answer.split()[1]) for job in jobs]
        costs = [wall(runs[job.name]) / count * 1e9 for job, count in zip(jobs, nodes)]
        peaks = [max(run.each_mib for run in runs[job.name]) for job in jobs]
        rows = [[job.name, f"{count:,}", figure(cost), figure(peak)]
                for job, count, cost, peak in zip(jobs, nodes, costs, peaks)]
        rows.append(["ratio", _growth(nodes), _growth(costs), _growth(peaks)])
        return (table(["job", "nodes written", "ns a node", "peak MiB"], rows)
                + f"\n\nThe goal is at most {GOAL}× the time a node, in the same memory.")

    return [Study("length", jobs, report)]
