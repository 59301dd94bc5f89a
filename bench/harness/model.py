"""What a workload file describes, and what a run of it yields."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("BDDSTREAM_DATA", ROOT.parent / "shared" / "data"))


@dataclass(frozen=True)
class Job:
    """One timed command and its right answer.

    Commands run in bash with -e and pipefail, in an empty folder. The project's commands and the
    programs of bench/programs are on PATH, and $ROOT, $DATA and $INPUTS are set. A line
    "untimed SECONDS" on standard error takes that much off the times.
    """

    name: str  # Targets that name the same job share its runs.
    command: str
    expect: str | Callable[[str], bool]  # The answer without outer white space, or a test of it.
    answer: str = "cat stdout"  # Prints the answer afterwards, untimed, in the same folder.
    setup: str = ""  # Runs once, untimed, in $INPUTS. Jobs with the same setup share it.
    warm_up: str = ""  # Runs untimed, just before each run.
    statuses: tuple[int, ...] = (0,)
    seconds: float = 300
    disk_mib: float = 16384
    each_mib: float | None = None  # The run fails if one process's peak is higher,
    together_mib: float | None = None  # or that of all its processes together.
    may_give_up: bool = False  # Passing a limit is a finding. A wrong answer is still an error.
    seconds_by: Callable[["Runs"], float] | None = None  # In place of `seconds`, by earlier runs.
    only_after: str | None = None  # The name of an easier job, which must have ended well.

    def accepts(self, answer: str) -> bool:
        return self.expect(answer) if callable(self.expect) else answer == self.expect


@dataclass(frozen=True)
class Run:
    wall: float
    cpu: float
    each_mib: float
    together_mib: float
    disk_mib: float
    failure: str = ""  # Why the run did not end well.
    answer: str = ""
    wrong: bool = False


Runs = Mapping[str, Sequence[Run]]  # By the job's name.


@dataclass(frozen=True)
class Comparison:
    """A row of the report: how many times faster `ours` is than `peer`."""

    name: str
    ours: Job
    peer: Job | None = None
    goal: float | None = None  # The least ratio of the peer's wall time to ours.
    on_request: bool = False  # Runs only when it is named.

    @property
    def jobs(self) -> Sequence[Job]:
        return [self.peer, self.ours] if self.peer else [self.ours]


@dataclass(frozen=True)
class Study:
    """Jobs with a section of their own. `report` returns Markdown, and may fill the folder."""

    name: str
    jobs: Sequence[Job]
    report: Callable[[Runs, Path], str]
    on_request: bool = False
    once: bool = False  # One run of each job, however many rounds there are.


Target = Comparison | Study
