"""Time and size as the memory cap falls from ample to the least."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from harness import problems
from harness.model import Job, Runs, Study, Target
from harness.plot import Line, Panel, plot
from harness.report import failure, figure, table, wall

CAPS_MIB = (512, 128, 32, 16, 8)
DISK_MIB = 2048


@dataclass(frozen=True)
class Series:
    title: str
    unit: str
    ours: dict[float, Job]
    peer: dict[float, Job]


def _falling(name: str, amounts: Sequence[float], seconds: float,
             job_for: Callable[[float], Job]) -> dict[float, Job]:
    """A job for each amount of memory. Once one gives up, those with less are left out."""
    jobs: dict[float, Job] = {}
    easier = None
    for amount in amounts:
        job = replace(job_for(amount), name=name.format(amount), seconds=seconds,
                      disk_mib=DISK_MIB, may_give_up=True, only_after=easier)
        jobs[amount], easier = job, job.name
    return jobs


def _rows(n: int, seconds: float) -> Series:
    def ours(mib: float) -> Job:
        # dd counts the bytes that pass between the stages.
        pipeline = problems.rows_pipeline(n, f"-q -b -m {mib}M")
        return Job("", pipeline.replace("| bddstrm", "| dd bs=1M 2>>passed | bddstrm"),
                   _with_size(str(problems.QUEENS_SOLUTIONS[n]).__eq__), each_mib=mib,
                   answer="bddcount stdout; awk '/bytes/ { n += $1 } END { print n }' passed")

    def peer(mib: float) -> Job:
        return problems.buddy_capped(problems.buddy_rows(n), mib)

    return Series(f"queens rows {n}", "MiB a process",
                  _falling(f"rows {n} in {{}}M", CAPS_MIB, seconds, ours),
                  _falling(f"BuDDy rows {n} in {{}}M", CAPS_MIB, seconds, peer))


def _with_size(is_right: Callable[[str], bool]) -> Callable[[str], bool]:
    """Our answers have one more line, with the bytes written."""
    return lambda answer: is_right(answer.rpartition("\n")[0])


def _build(arguments: str, is_right: Callable[[str], bool], setup: str = "") -> Job:
    return Job("", f"bddbuild -q -b --order input {arguments} -o out", _with_size(is_right),
               f"{problems.OUTPUT_COUNTS}; cd out; cut -f3 outputs.tsv | xargs cat | wc -c", setup)


def _mult(n: int, seconds: float) -> Series:
    def ours(mib: float) -> Job:
        return replace(_build(f"{problems.mult_file(n)} -m {mib}M", problems.mult_counts(n),
                              problems.make_mult(n)), together_mib=mib)

    def peer(mib: float) -> Job:
        return problems.buddy_capped(problems.buddy_mult(n), mib)

    return Series(f"mult {n}", "MiB", _falling(f"mult {n} in {{}}M", CAPS_MIB, seconds, ours),
                  _falling(f"BuDDy mult {n} in {{}}M", CAPS_MIB, seconds, peer))


def _shared(member: str, count: int, seconds: float) -> Series:
    """A generated circuit whose BDD shares much, so that no small table can write it."""
    file = member.replace(" ", "-") + ".bench"
    setup = f'python3 "$ROOT"/bench/harness/families.py {member} > {file}'
    path = f'"$INPUTS"/{file}'

    def ours(mib: float) -> Job:
        return replace(_build(f"{path} -m {mib}M", str(count).__eq__, setup), together_mib=mib)

    def peer(mib: float) -> Job:
        job = problems.buddy_circuit(member, path, lambda answer: float(answer) == count,
                                     nodes=10_000_000)
        return problems.buddy_capped(replace(job, setup=setup), mib, large_cache=True)
    return Series(member, "MiB", _falling(f"{member} in {{}}M", CAPS_MIB, seconds, ours),
                  _falling(f"BuDDy {member} in {{}}M", CAPS_MIB, seconds, peer))


def _line(label: str, jobs: dict[float, Job], runs: Runs) -> Line:
    return Line(label,
                [(x, wall(runs[job.name])) for x, job in jobs.items()
                 if not failure(runs[job.name])],
                [x for x, job in jobs.items() if any(run.failure for run in runs[job.name])])


def _section(series: Series, runs: Runs) -> str:
    def seconds(job: Job) -> str:
        return failure(runs[job.name]) or figure(wall(runs[job.name]))

    def size(job: Job) -> str:
        done = runs[job.name]
        return "" if failure(done) else figure(float(done[0].answer.split()[-1]) / (1 << 20))

    rows = [[f"{x:,}", seconds(job), size(job), seconds(series.peer[x])]
            for x, job in series.ours.items()]
    return f"### {series.title}\n\n" + table([series.unit, "seconds", "MiB", "BuDDy seconds"], rows)


def targets(quick: bool) -> list[Target]:
    n, seconds = (10, 10) if quick else (12, 20)
    bits, checks = (34, 14) if quick else (40, 16)
    all_series = [_rows(n, seconds), _mult(n, seconds),
                  _shared(f"hwb {bits}", 2 ** (bits - 1), seconds),
                  _shared(f"code 64 {checks}", 2 ** (64 - checks), seconds)]

    def report(runs: Runs, folder: Path) -> str:
        panels = [Panel(s.title, s.unit, [_line("bddstream", s.ours, runs),
                                          _line("BuDDy", s.peer, runs)]) for s in all_series]
        (folder / "caps.svg").write_text(
            plot(panels, "seconds", f"× out of memory, or over {seconds} s; no less was tried"))
        return "\n\n".join([
            "![Time against memory](caps.svg)",
            "Sizes are those of the binary streams: all that pass between the stages for queens, "
            "and the outputs for circuits.", *(_section(series, runs) for series in all_series)])

    jobs = [job for s in all_series for side in (s.ours, s.peer) for job in side.values()]
    return [Study("caps", jobs, report, on_request=True, once=True)]
