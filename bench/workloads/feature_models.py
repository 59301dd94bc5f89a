"""Feature models from their own files: the count, a pairwise cover, and the backbone of Linux."""

from pathlib import Path

from harness.model import DATA, Comparison, Job, Runs, Study, Target
from harness.problems import has_data
from harness.report import failure, figure, table, wall


def _count(file: str) -> Job:
    return Job(f"bddcnf {file}", f'bddcnf -b "$DATA"/features/{file} | bddcount', str.isdigit)


def _cover(file: str) -> Job:
    model = f'"$DATA"/features/{file}'
    check = f'python3 "$ROOT"/tests/support/check_cover.py {model} stdout >/dev/null'
    return Job(f"bddsat --cover 2 {file}", f"bddcnf -b {model} | bddsat --cover 2 --csv",
               str.isdigit, answer=f"{check} && tail -n +2 stdout | wc -l")


def _study(models: list[list[str]]) -> Study:
    def cells(job: Job, runs: Runs) -> list[str]:
        done = runs[job.name]
        return [failure(done) or figure(wall(done)), done[0].answer]

    def report(runs: Runs, _: Path) -> str:
        rows = [[file, cells(_count(file), runs)[0],
                 *(cells(_cover(file), runs) if greedy != "-" else ["-", "-"]), greedy, smallest]
                for file, _, greedy, smallest in models]
        return table(["model", "count, s", "cover, s", "products in the cover",
                      "best of the greedy tools", "smallest published"], rows)
    jobs = [_count(model[0]) for model in models]
    jobs += [_cover(model[0]) for model in models if model[2] != "-"]
    return Study("feature-models", jobs, report, once=True)


def targets(quick: bool) -> list[Target]:
    if quick or not has_data():
        return []
    lines = (DATA / "features/expected.tsv").read_text().splitlines()[1:]
    backbone = Job("bddcnf --backbone Linux", 'bddcnf --backbone "$DATA"/features/Linux*.dimacs',
                   "456", answer="wc -l < stdout")
    return [_study([line.split("\t") for line in lines]), Comparison("backbone", backbone)]
