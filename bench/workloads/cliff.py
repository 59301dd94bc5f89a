"""The cliff: time and size as memory falls from ample to 1% of what the BDD needs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from harness import problems
from harness.model import Job, Runs, Study, Target
from harness.plot import Line, Panel, plot
from harness.report import failure, figure, table, wall

# Nodes of the largest output, with the inputs in the file's order.
CIRCUIT_NODES = {"c1355": 4772, "c3540": 305_890}
SHARES = (30, 3, 1, 0.5, 0.1, 0.01)
CAPS_MIB = (512, 256, 128, 64, 32, 24, 16, 8)
DISK_MIB = 2048


@dataclass(frozen=True)
class Sweep:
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


def _rows(n: int, seconds: float) -> Sweep:
    def ours(mib: float) -> Job:
        # dd counts the bytes that pass between the stages.
        pipeline = problems.rows_pipeline(n, f"-q -b -m {mib}M")
        return Job("", pipeline.replace("| bddstrm", "| dd bs=1M 2>>passed | bddstrm"),
                   _with_size(str(problems.QUEENS_SOLUTIONS[n]).__eq__), each_mib=mib,
                   answer="bddcount stdout; awk '/bytes/ { n += $1 } END { print n }' passed")

    def peer(mib: float) -> Job:
        return problems.buddy_capped(problems.buddy_rows(n), problems.buddy_nodes_in(mib))

    return Sweep(f"queens rows {n}", "MiB a process",
                 _falling(f"rows {n} in {{}}M", CAPS_MIB, seconds, ours),
                 _falling(f"BuDDy rows {n} in {{}}M", CAPS_MIB, seconds, peer))


def _with_size(is_right: Callable[[str], bool]) -> Callable[[str], bool]:
    """Our answers have one more line, with the bytes written."""
    return lambda answer: is_right(answer.rpartition("\n")[0])


def _build(arguments: str, is_right: Callable[[str], bool], setup: str = "") -> Job:
    return Job("", f"bddbuild -q -b --order input {arguments} -o out", _with_size(is_right),
               f"{problems.OUTPUT_COUNTS}; cd out; cut -f3 outputs.tsv | xargs cat | wc -c", setup)


def _mult(n: int, seconds: float) -> Sweep:
    def ours(mib: float) -> Job:
        return replace(_build(f"{problems.mult_file(n)} -m {mib}M", problems.mult_counts(n),
                              problems.make_mult(n)), together_mib=mib)

    def peer(mib: float) -> Job:
        return problems.buddy_capped(problems.buddy_mult(n), problems.buddy_nodes_in(mib))

    return Sweep(f"mult {n}", "MiB", _falling(f"mult {n} in {{}}M", CAPS_MIB, seconds, ours),
                 _falling(f"BuDDy mult {n} in {{}}M", CAPS_MIB, seconds, peer))


def _circuit(name: str, seconds: float) -> Sweep:
    """These need less than the smallest --memory, so the table is set directly."""
    path = f'"$DATA"/iscas85/{name}.bench'
    counts = problems.published_counts(f"iscas85/{name}.bench")
    tables = [round(CIRCUIT_NODES[name] * share) for share in SHARES]

    def ours(nodes: float) -> Job:
        return _build(f"{path} --nodes 0 -t {nodes}", counts.__eq__)

    def peer(nodes: float) -> Job:
        return problems.buddy_capped(problems.buddy_circuit(name, path, counts), int(nodes))

    return Sweep(f"{name}, every gate through streams", "nodes in the table",
                 _falling(f"{name} with {{}} nodes", tables, seconds, ours),
                 _falling(f"BuDDy {name} with {{}} nodes", tables, seconds, peer))


def _line(label: str, jobs: dict[float, Job], runs: Runs) -> Line:
    return Line(label,
                [(x, wall(runs[job.name])) for x, job in jobs.items()
                 if not failure(runs[job.name])],
                [x for x, job in jobs.items() if any(run.failure for run in runs[job.name])])


def _section(sweep: Sweep, runs: Runs) -> str:
    def seconds(job: Job) -> str:
        return failure(runs[job.name]) or figure(wall(runs[job.name]))

    def size(job: Job) -> str:
        done = runs[job.name]
        return "" if failure(done) else figure(float(done[0].answer.split()[-1]) / (1 << 20))

    rows = [[f"{x:,}", seconds(job), size(job), seconds(sweep.peer[x])]
            for x, job in sweep.ours.items()]
    return f"### {sweep.title}\n\n" + table([sweep.unit, "seconds", "MiB", "BuDDy seconds"], rows)


def targets(quick: bool) -> list[Target]:
    n, seconds = (10, 10) if quick else (12, 20)
    sweeps = [_rows(n, seconds), _mult(n, seconds)]
    if problems.has_data():
        sweeps += [_circuit(name, seconds) for name in CIRCUIT_NODES]

    def report(runs: Runs, folder: Path) -> str:
        panels = [Panel(s.title, s.unit, [_line("bddstream", s.ours, runs),
                                          _line("BuDDy", s.peer, runs)]) for s in sweeps]
        (folder / "cliff.svg").write_text(
            plot(panels, "seconds", f"× out of memory, or over {seconds} s; no less was tried"))
        return "\n\n".join([
            "![Time against memory](cliff.svg)",
            "Sizes are those of the binary streams: all that pass between the stages for queens, "
            "and the outputs for circuits.", *(_section(sweep, runs) for sweep in sweeps)])

    jobs = [job for s in sweeps for side in (s.ours, s.peer) for job in side.values()]
    return [Study("cliff", jobs, report, on_request=True, once=True)]
