"""The report, in Markdown."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import median

from harness.model import Comparison, Run, Runs, Study, Target


def table(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [titles, ["---"] * len(titles), *rows])


def figure(value: float) -> str:
    """About three significant digits."""
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f}"


def wall(runs: Sequence[Run]) -> float:
    return median(run.wall for run in runs)


def failure(runs: Sequence[Run]) -> str:
    """Why the runs give no figures, or nothing if they do."""
    return next((run.failure for run in runs if run.failure), "") if runs else "not run"


def ratio(peer: Sequence[Run], ours: Sequence[Run], time: Callable[[Run], float]) -> float:
    """The median over the rounds. A job that was not repeated is taken at its last run."""
    def at(runs: Sequence[Run], number: int) -> float:
        return max(time(runs[min(number, len(runs) - 1)]), 1e-3)
    return median(at(peer, n) / at(ours, n) for n in range(max(len(peer), len(ours))))


def _comparison_row(target: Comparison, runs: Runs) -> list[str]:
    names = [target.name, target.ours.name, target.peer.name if target.peer else ""]
    goal = f"{target.goal:.3g}×" if target.goal else ""
    for job in target.jobs:
        if cause := failure(runs[job.name]):
            return [*names, "", "", goal, f"{job.name}: {cause}"]
    if not target.peer:
        return [*names, "", "", goal, "right"]
    ours, peer = runs[target.ours.name], runs[target.peer.name]
    by_wall, by_cpu = ratio(peer, ours, lambda r: r.wall), ratio(peer, ours, lambda r: r.cpu)
    verdict = "right" if not target.goal else "met" if by_wall >= target.goal else "missed"
    return [*names, f"{figure(by_wall)}×", f"{figure(by_cpu)}×", goal, verdict]


def _job_row(name: str, runs: Sequence[Run]) -> list[str]:
    if failure(runs):
        return [name, str(len(runs)), *[""] * 5, failure(runs)]
    figures = [wall(runs), median(run.cpu for run in runs), max(run.each_mib for run in runs),
               max(run.together_mib for run in runs), max(run.disk_mib for run in runs)]
    return [name, str(len(runs)), *map(figure, figures), ""]


def _machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    gib = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE") / (1 << 30)
    cores = len(os.sched_getaffinity(0))
    return f"{model[1] if model else os.uname().machine}, {cores} cores, {gib:.0f} GiB."


def report(targets: Sequence[Target], runs: Runs, folder: Path) -> str:
    parts = ["# Benchmarks", _machine()]
    if rows := [_comparison_row(t, runs) for t in targets if isinstance(t, Comparison)]:
        parts += ["Ratios are the peer's time over ours, as the median of alternating runs.",
                  table(["target", "ours", "peer", "wall", "CPU", "goal", "result"], rows)]
    for target in targets:
        if isinstance(target, Study):
            causes = [f"{job.name}: {failure(runs[job.name])}" for job in target.jobs
                      if failure(runs[job.name]) and not job.may_give_up]
            parts += [f"## {target.name}", causes[0] if causes else target.report(runs, folder)]
    parts += ["## Jobs",
              "Times are medians. Memory and disk are peaks; those of all processes are sampled.",
              table(["job", "runs", "wall s", "CPU s", "MiB, one process", "MiB, all", "MiB, disk",
                     "failure"], [_job_row(name, done) for name, done in runs.items() if done])]
    return "\n\n".join(parts) + "\n"
