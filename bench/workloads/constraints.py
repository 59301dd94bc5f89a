"""Industrial CNF files, a formula that needs the sweep, and the default against every choice."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path

from harness.model import DATA, Comparison, Job, Runs, Study, Target
from harness.problems import buddy_circuit, has_data
from harness.report import failure, figure, table, wall

_FAMILIES = 'python3 "$ROOT"/bench/harness/families.py'
_CNF_FAMILIES = 'python3 "$ROOT"/bench/harness/cnf_families.py'
_SECONDS_EACH = 10
_IN_HALF_THE_PEERS_TIME = ("am31", "cdl_linux", "eCos", "decisionmaking", "FreeBSD")
_CHOICES = [f"--method {method} --order {order}" for method, order in
            product(["search", "memory", "sweep"], ["auto", "input", "force", "mincut"])]


@dataclass(frozen=True)
class Model:
    file: str
    count: str
    peer_seconds: float  # sharpSAT's, as recorded with the data.

    @property
    def goal(self) -> float:
        is_hard = self.file.startswith(_IN_HALF_THE_PEERS_TIME)
        return min(self.peer_seconds / 2, _SECONDS_EACH) if is_hard else _SECONDS_EACH

    @property
    def job(self) -> Job:
        return Job(f"bddcnf {self.file}",
                   f'bddcnf --memory 2G "$DATA"/models/{self.file} | bddcount', self.count,
                   seconds=2 * _SECONDS_EACH, may_give_up=True)


def _models() -> list[Model]:
    rows = [line.split("\t") for line in (DATA / "models/expected.tsv").read_text().splitlines()]
    return [Model(file, count, float(seconds)) for file, count, seconds in rows[1:]]


def _models_study(models: list[Model]) -> Study:
    def row(model: Model, runs: Runs) -> list[str]:
        done = runs[model.job.name]
        is_met = not failure(done) and wall(done) <= model.goal
        return [model.file, failure(done) or figure(wall(done)), figure(model.peer_seconds),
                figure(model.goal), "met" if is_met else "missed"]

    def report(runs: Runs, _: Path) -> str:
        return table(["file", "seconds", "sharpSAT's, on another machine", "goal", "result"],
                     [row(model, runs) for model in models])
    return Study("models", [model.job for model in models], report, once=True)


def _ties(crosses: int, count: int) -> Comparison:
    setup = (f"{_FAMILIES} ties-formula {crosses} > ties.txt; "
             f"{_FAMILIES} ties {crosses} > ties.bench")
    ours = Job(f"bddexpr ties {crosses} in 128M", 'bddexpr -f "$INPUTS"/ties.txt --memory 128M',
               str(count), answer="bddcount stdout", setup=setup, each_mib=128)
    peer = buddy_circuit(f"ties {crosses}", '"$INPUTS"/ties.bench', str(count), 20_000_000)
    return Comparison("ties-formula", ours, replace(peer, setup=setup), goal=2)


def _against_choices(name: str, defaults: list[Job], on_request: bool) -> Study:
    """A choice that is cut off counts as if it had ended then, which is against the default."""
    def patience(job: Job, runs: Runs) -> float:
        return round(max(0.1, wall(runs[job.name]) / 3.5), 2)

    def choices(job: Job) -> list[Job]:
        return [replace(job, name=f"{job.name} {flags}", seconds_by=partial(patience, job),
                        may_give_up=True, command=job.command.replace("bddcnf", f"bddcnf {flags}"))
                for flags in _CHOICES]

    def row(job: Job, runs: Runs) -> tuple[float, list[str]]:
        ended = [(wall(runs[choice.name]), flags, runs[choice.name][0].answer)
                 for flags, choice in zip(_CHOICES, choices(job)) if not failure(runs[choice.name])]
        best, flags, answer = min(ended, default=(patience(job, runs), "none in time", ""))
        done = runs[job.name]
        if answer and not failure(done) and answer != done[0].answer:
            raise ValueError(f"{job.name}: the count differs with {flags}")
        share = wall(done) / (4 * best + 0.5)
        return share, [job.name, failure(done) or figure(wall(done)), figure(best), flags,
                       figure(share)]

    def report(runs: Runs, _: Path) -> str:
        rows = sorted((row(job, runs) for job in defaults), reverse=True)
        titles = ["job", "default s", "best s", "with", "share of 4 × best + 0.5 s"]
        return table(titles, [cells for _, cells in rows])
    jobs = [each for job in defaults for each in [job, *choices(job)]]
    return Study(name, jobs, report, on_request=on_request, once=True)


def _counting(name: str, path: str, setup: str = "") -> Job:
    return Job(f"bddcnf {name}", f"bddcnf --memory 2G -b {path} | bddcount", str.isdigit,
               setup=setup, seconds=2 * _SECONDS_EACH, may_give_up=True)


def _generated(member: str) -> Job:
    file = member.replace(" ", "-") + ".cnf"
    return _counting(member, f'"$INPUTS"/{file}', f"{_CNF_FAMILIES} {member} > {file}")


def _cheap_first(member: str, method: str) -> Comparison:
    """A large file that is easy in its own order: the default against the right method."""
    name = member.split()[0].replace("_", "-")
    file = member.replace(" ", "-") + ".cnf"

    def job(flags: str) -> Job:
        return Job(f"bddcnf {flags} {member}", f'bddcnf -b {flags} "$INPUTS"/{file}', "right",
                   answer=f'grep -qxFf <(bddcount stdout | sed "s/^/c count /") "$INPUTS"/{file}'
                          " && echo right",
                   setup=f"{_CNF_FAMILIES} {member} > {file}")
    return Comparison(f"cheap-first-{name}", job("--method auto"),
                      job(f"--method {method} --order input"), goal=0.5)


def targets(quick: bool) -> list[Target]:
    members = ["tree 100"] if quick else ["tree 1000", "forest 100", "miter 200", "code 48 14",
                                          "permutations 16"]
    small = [_generated(member) for member in members]
    if quick:
        return [_against_choices("default", small, False)]
    generated: list[Target] = [
        _ties(20, 304), _cheap_first("at_most_one 1400", "search"),
        _cheap_first("chain 100000", "memory"), _cheap_first("band 100000 10", "search")]
    if not has_data():
        return [*generated, _against_choices("default", small, False)]
    small += [_counting(path.name, f'"$DATA"/cnf/{path.name}')
              for path in sorted((DATA / "cnf").iterdir())]
    models = _models()
    return [_models_study(models), *generated, _against_choices("default", small, False),
            _against_choices("default-models", [model.job for model in models], True)]
